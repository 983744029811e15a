package rules_test

import (
	"math/rand/v2"
	"net/mail"
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/rules"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func expect(t *testing.T, rule func(string) bool, want bool, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if rule(text) != want {
			t.Errorf("%q: got %t, want %t", text, !want, want)
		}
	}
}

func TestAnAddressNeedsAnAllowedSchemeAndAHost(t *testing.T) {
	isWeb := func(text string) bool { return rules.IsURL(text, "http", "https") }
	expect(t, isWeb, true, "https://example.com", "HTTP://example.com:8080/a?b=c#d", "https://bücher.example/ü")
	expect(t, isWeb, false, "example.com", "//example.com", "https://", "https://:80", "https:example.com", "https://example.com/a b",
		"ftp://example.com", "javascript://example.com/%0aalert(1)", "https://example.com:port")
}

func TestAPhoneNumberHasFrom3To15Digits(t *testing.T) {
	expect(t, rules.IsPhone, true, "112", "+49 30 1234", "(555) 010-0199", "+44 (0)20 7946.0000", "030/123456", "(+1) 555 0100 ext. 12", "+123456789012345 x1")
	expect(t, rules.IsPhone, false, "12", "+1234567890123456", "555 CALL", "(555 0100", "55+5 0100", "---", "x123")
	testdb.Equal(t, rules.PhoneLink("+44 (0)20 7946 0000 ext. 12"), "tel:+442079460000;ext=12")
}

func TestAMaskShapesTextThatFillsItExactly(t *testing.T) {
	for _, c := range []struct{ pattern, text, shaped, bare string }{
		{"(999) 999-9999", "(555) 010-0199", "(555) 010-0199", "5550100199"},
		{"(999) 999-9999", "5550100199", "(555) 010-0199", "5550100199"},
		{"(999) 999-9999", "555010-0199", "(555) 010-0199", "5550100199"},
		{"+1 999", "123", "+1 123", "123"},
		{"+1 999", "+1 123", "+1 123", "123"},
		{"aa-*9", "Xy-z1", "Xy-z1", "Xyz1"},
		{"+4!9 99!!", "30", "+49 30!", "30"},
		{"№ 99", "№ 12", "№ 12", "12"},
		{"999", "12", "", ""},
		{"999", "1234", "", ""},
		{"999", "12a", "", ""},
		{"aa", "é1", "", ""},
	} {
		mask, err := rules.ParseMask(c.pattern)
		testdb.Must(t, err)
		shaped, bare, ok := mask.Apply(c.text)
		if ok != (c.shaped != "") || ok && (shaped != c.shaped || bare != c.bare) {
			t.Errorf("%q in %q gave %q, %q, %t", c.text, c.pattern, shaped, bare, ok)
		}
		if _, _, ok := mask.Apply(mask.Example()); !ok {
			t.Errorf("the example %q does not fit %q", mask.Example(), c.pattern)
		}
	}
	expect(t, func(pattern string) bool { _, err := rules.ParseMask(pattern); return err == nil }, false, "", "###", "99!", "!9")
}

func TestAColourIsTheSameInEachNotation(t *testing.T) {
	for _, same := range [][]string{
		{"#ff0000", "rgb(255, 0, 0)", "hsl(0, 100%, 50%)", "F00", "rgb(100% 0% 0%)", "hsl(360deg 100% 50%)", "#ff0000ff"},
		{"#336699", "rgb(51, 102, 153)", "hsl(210, 50%, 40%)", "#369"},
		{"#33cc33", "rgb(51, 204, 51)", "hsl(120, 60%, 50%)"},
		{"#ffffff", "rgb(255, 255, 255)", "hsl(0, 0%, 100%)"},
		{"#00000033", "rgba(0, 0, 0, 0.2)", "hsla(0, 0%, 0%, 0.2)", "rgb(0 0 0 / 20%)", "#0003"},
	} {
		for _, text := range same {
			color, ok := rules.ParseColor(text)
			testdb.Equal(t, ok, true)
			testdb.Equal(t, []string{color.Hex(), color.RGB(), color.HSL()}, same[:3])
		}
	}
	expect(t, func(text string) bool { _, ok := rules.ParseColor(text); return ok }, false,
		"", "red", "#12", "#12345", "#gggggg", "rgb(256, 0, 0)", "rgb(1, 2)", "rgba(0, 0, 0, 2)", "hsl(10%, 0%, 0%)", "url(#a)")
}

func TestAPlainAddressIsJudgedAsTheParserWould(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 20_000 {
		letters := make([]byte, 1+random.IntN(8))
		for i := range letters {
			letters[i] = "aZ9..@@-_ "[random.IntN(10)]
		}
		text := string(letters)
		address, err := mail.ParseAddress(text)
		if want := err == nil && address.Address == text && strings.Contains(text[strings.LastIndex(text, "@"):], "."); rules.IsEmail(text) != want {
			t.Fatalf("%q is taken for %t", text, !want)
		}
	}
}
