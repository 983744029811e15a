package spelling_test

import (
	"testing"

	"github.com/tungsten-panel/tungsten/plugins/importer/internal/spelling"
)

func TestWordsForYesAndNoAreRead(t *testing.T) {
	for want, texts := range map[bool][]string{
		true:  {"1", "TRUE", " Yes ", "y", "On", "X", "✓", "✔️", "Ja", "WAHR", "oui", "VRAI", "Sí", "si", "sim", "Да", "はい"},
		false: {"0", "FALSE", "No.", "N", "off", "✗", "nein", "FALSCH", "Non", "faux", "Não", "nee", "Нет", "否"},
	} {
		for _, text := range texts {
			if got, ok := spelling.Bool(text); !ok || got != want {
				t.Errorf("%q is %v, %v", text, got, ok)
			}
		}
	}
}

func TestOtherTextIsNeitherYesNorNo(t *testing.T) {
	for _, text := range []string{"", " ", "2", "-1", "–1", "10", "0.1", "maybe", "n/a", "n/e", "yes?", "-", "1%"} {
		if got, ok := spelling.Bool(text); ok {
			t.Errorf("%q is %v", text, got)
		}
	}
}
