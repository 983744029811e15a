package spelling_test

import (
	"testing"

	"github.com/tungsten-panel/tungsten/plugins/importer/internal/spelling"
)

func TestSpellingsOfOneHeadingFoldAlike(t *testing.T) {
	for _, spellings := range [][]string{
		{"First name", "first_name", "FIRST-NAME", "firstName", " First\u00A0name* ", "\uFEFFFirst name:", "Ｆｉｒｓｔ ｎａｍｅ"},
		{"Prénom", "PRENOM", "Pre\u0301nom"},
		{"Straße", "STRASSE"},
		{"Łódź", "lodz"},
		{"İsim", "isim", "ısım"},
		{"Οδός", "ΟΔΟΣ"},
		{"Счёт", "СЧЕТ"},
		{"カナ 名", "ｶﾅ名"},
		{"Price ($)", "price"},
	} {
		for _, other := range spellings[1:] {
			if a, b := spelling.Fold(spellings[0]), spelling.Fold(other); a != b {
				t.Errorf("%q is %q, but %q is %q", spellings[0], a, other, b)
			}
		}
	}
}

func TestDifferentLabelsStayDifferent(t *testing.T) {
	for _, pair := range [][2]string{
		{"名前", "住所"}, {"かき", "かぎ"}, {"कम", "काम"}, {"1.5 l", "15 l"}, {"A+", "A-"}, {"C++", "C"}, {"#", ""}, {"#", "%"}, {"Line 1", "Line 2"},
	} {
		if key := spelling.Fold(pair[0]); key == spelling.Fold(pair[1]) {
			t.Errorf("%q are both %q", pair, key)
		}
	}
}
