package spelling

import (
	"strings"
	"unicode"
)

var truthWords = func() map[string]bool {
	words := map[string]bool{}
	for value, list := range map[bool]string{
		true: `1 true t yes y on x ✓ ✔ ☑ ✅ checked enabled
			ja j wahr waar sant sand oui vrai sí verdadero vero sim verdadeiro tak prawda ano igen kyllä evet
			да истина так ναι はい 是 예`,
		false: `0 false f no n off ✗ ✘ ☐ ❌ unchecked disabled
			nein falsch nee onwaar nej nei falskt falsk non faux falso não nie fałsz ne nem ei hayır
			нет ложь ні όχι いいえ 否 아니요`,
	} {
		for word := range strings.FieldsSeq(list) {
			words[Fold(word)] = value
		}
	}
	return words
}()

// Bool reads a word or a sign for yes or no. An x is a ticked box, and so yes.
// Empty text is not ok: what it means is the caller's to say.
func Bool(text string) (value, ok bool) {
	if value, ok = truthWords[text]; ok {
		return value, true
	}
	// Folding would make yes of "-1" and "yes?", and no of "n/e".
	text = strings.TrimSuffix(tidy(text), ".")
	if strings.ContainsFunc(text, func(letter rune) bool { return unicode.In(letter, unicode.P, unicode.Z, unicode.Sc) }) {
		return false, false
	}
	value, ok = truthWords[Fold(text)]
	return value, ok
}
