package pairs_test

import (
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/pairs"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestAnEditKeepsOrderTypesAndSpelling(t *testing.T) {
	stored, ok := pairs.Read(`{"z": 1.50, "a": true, "none": null, "list": [1, 2], " text": "x\r\ny", "digits": "7", "big": 9007199254740993}`)
	testdb.Equal(t, ok, true)
	normal := strings.NewReplacer("\r\n", "\n").Replace
	for _, c := range []struct {
		texts []string
		want  string
	}{
		{[]string{"list", "[1,2]", "z", "1.50", "none", "", " text", "x\ny"}, `{"list":[1, 2],"z":1.50,"none":null," text":"x\r\ny"}`},
		{[]string{"z", " -2 ", "a", "false", "list", "[]", "digits", "8", "none", "null"}, `{"z":-2,"a":false,"list":[],"digits":"8","none":"null"}`},
		{[]string{"z", "true", "a", "yes", "list", "[1,", "big", "007"}, `{"z":"true","a":"yes","list":"[1,","big":"007"}`},
		{[]string{"huge", "9007199254740993", "twin", "9007199254740993"}, `{"huge":9007199254740993,"twin":"9007199254740993"}`},
		{[]string{" new ", `<a & "b">`, "empty", ""}, `{"new":"<a & \"b\">","empty":""}`},
	} {
		testdb.Equal(t, pairs.Write(pairs.Edit(stored, c.texts, normal)), c.want)
	}
}

func TestOnlyAnObjectHasPairs(t *testing.T) {
	for document, want := range map[string]bool{"": true, "null": true, "[]": true, " {} ": true, "[1]": false, `"a"`: false, `{"a":`: false, `{} x`: false} {
		if _, ok := pairs.Read(document); ok != want {
			t.Errorf("%q: got %t", document, ok)
		}
	}
}
