package live_test

import (
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestInputsOfEveryTypeAreSetAndShown(t *testing.T) {
	survey := start(t).open("survey", "")
	survey.Set("person.name", `"Zoë" <i>`, "search", "a&b", "age", "041", "budget", "12.50", "day", "2026-03-31",
		"agreed", true, "size", "large", "toppings", []string{"olives"}).Expect(200)
	survey.Call("Refresh")
	testdb.Equal(t, survey.Text("#values"), `"Zoë" <i>|a&b||41|12.5|2026-03-31|true|large|[olives]|`)
	value := func(selector string) string { return survey.Find(selector).AttrOr("value", "") }
	// What was typed stays as it was typed.
	testdb.Equal(t, []string{value("#age"), value("#budget"), value("#day"), value("[name='person.name']")}, []string{"041", "12.50", "2026-03-31", `"Zoë" <i>`})
	testdb.Equal(t, survey.Find("#agreed[checked], #large[checked], #olives[checked]").Length(), 3)
	testdb.Equal(t, survey.Find("[checked]").Length(), 3)

	survey.Set("budget", "", "day", "", "agreed", "false", "toppings", []string{})
	testdb.Equal(t, survey.Text("#values"), `"Zoë" <i>|a&b||41|<nil>|0001-01-01|false|large|[]|`)
}

func TestUndeclaredPropertiesAreLocked(t *testing.T) {
	survey := start(t).open("survey", "")
	for _, name := range []string{"owner", "person", "log", "world", "Age"} {
		testdb.Contains(t, survey.Set("age", 50, name, "x").Refusal(400), "“"+name+"” of the component “survey” is locked")
	}
	testdb.Contains(t, survey.Call("Refresh").Text("#values"), "|30|")
}

func TestInputIsCheckedAsItIsSentAndNeverLost(t *testing.T) {
	f := start(t)
	for _, c := range []struct{ name, text, problem string }{
		{"age", "17", "Age must be at least 18."},
		{"age", "121", "Age must be at most 120."},
		{"age", "forty", "Age must be a whole number."},
		{"age", "20.5", "Age must be a whole number."},
		{"age", "1e30", "Age is too large or too small to be stored."},
		{"budget", "12,50", "Budget must be a number such as 1234.5."},
		{"budget", "1e900", "Budget is too large or too small to be stored."},
		{"day", "2026-02-30", "Day must be a date such as 2026-03-31."},
	} {
		survey := f.open("survey", "")
		survey.Set(c.name, c.text)
		survey.Call("Refresh")
		testdb.Equal(t, []string{survey.Text("#errors"), survey.Find("#"+c.name+"[aria-invalid]").AttrOr("value", "")}, []string{c.problem, c.text})
		testdb.Equal(t, survey.Set(c.name, "").Text("#errors"), "")
	}
	survey := f.open("survey", "")
	testdb.Equal(t, survey.Set("size", "huge", "toppings", []string{"gravel"}, "code", "a\x00").Text("#errors"),
		"Size must be one of the options offered.Gravel is off.Code holds characters that cannot be stored.")
	testdb.Equal(t, survey.Set("person.email", "nobody").Texts(".tg-error"), []string{"Address must be an email address such as name@example.com."})
	survey.Set("age", map[string]int{"a": 1}).Refusal(400)
}

func TestFormObjectIsValidatedAndResetAsAWhole(t *testing.T) {
	survey := start(t).open("survey", "")
	survey.Set("age", "5")
	testdb.Equal(t, survey.Call("Send").Texts(".tg-error"), []string{"Name is required.", "Address is required."})
	survey.Set("person.name", "Taken", "person.email", "kim@example.com")
	testdb.Equal(t, survey.Call("Send").Texts(".tg-error"), []string{"Name is already taken."})
	survey.Set("person.name", "Kim")
	testdb.Equal(t, survey.Call("Send").Texts("#flash, .tg-error"), []string{"Thanks, Kim"})
	testdb.Equal(t, survey.FormAt("form").Values["person.name"], []string{""})
	testdb.Equal(t, survey.Text("#errors"), "Age must be at least 18.")
}

func TestHooksRunInOrder(t *testing.T) {
	survey := start(t).open("survey", "")
	survey.Set("code", "ab")
	testdb.Equal(t, survey.Texts("#log, #code"), []string{"mount,request,request,before >ab,after ab", "AB"})
	survey.Set("code", "AB")
	survey.Set("code", "secret")
	testdb.Equal(t, survey.Texts("#log, #code, #errors"),
		[]string{"mount,request,request,before >ab,after ab,request,request,before AB>secret", "secret", "That code is taken."})
	testdb.Contains(t, survey.Text("#values"), "|AB")
}

func TestPropertiesComeFromTheAddress(t *testing.T) {
	f := start(t)
	testdb.Contains(t, f.open("survey", "?q=a+b&age=44&topping=basil&topping=olives").Text("#values"), "|a b||44|", "[basil olives]")
	testdb.Contains(t, f.open("survey", "?q=%00&age=old&owner=me&%zz").Text("#values"), "|||30|")
}

func TestFormWorksWithoutScripts(t *testing.T) {
	f := start(t)
	page := f.admin.Get("survey").Form().Set("person.name", "K").Set("person.email", "kim@example.com").Submit().Expect(422)
	testdb.Equal(t, page.Texts(".tg-error"), []string{"Name must have at least 2 characters."})
	testdb.Equal(t, page.Form().Set("person.name", "Kim").Submit().Expect(200).Text("#flash"), "Thanks, Kim")
}
