package spelling

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/currency"
)

// Currency is the sign or code in a number's text, as it is written there. It is
// "" if there is none, or if the text is no number.
func Currency(text string) string {
	if number, ok := parseNumber(text); ok {
		return number.currency
	}
	return ""
}

// isCurrency knows signs, ISO codes and the common abbreviations. Other letters
// may be a unit or a multiple, as in 5 kg and 5k, and dropping them would change
// the value.
func isCurrency(word string) bool {
	if sign, size := utf8.DecodeLastRuneInString(word); unicode.Is(unicode.Sc, sign) {
		country := word[:len(word)-size]
		if country == "" {
			return sign != '¢'
		}
		// K$ and M$ are thousands and millions.
		return len(country) <= 3 && country != "K" && country != "M" && strings.Trim(country, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""
	}
	switch strings.ToLower(strings.TrimSuffix(word, ".")) {
	case "eur", "euro", "euros", "usd", "gbp", "chf", "$us", "$ca", "fr", "sfr", "kr", "zł", "kč", "lei", "лв", "руб", "грн", "rs", "rp", "rm", "tl", "円", "元", "원":
		return true
	}
	if word == "Ft" {
		return true
	}
	if len(word) != 3 || word != strings.ToUpper(word) {
		return false
	}
	_, err := currency.ParseISO(word)
	return err == nil
}
