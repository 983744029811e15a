package live_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestParentDrawsOnlyNewChildrenAndSignsPropsForTheRest(t *testing.T) {
	page := start(t).admin.Get("family")
	family, ash := page.Component("family"), page.Component("member")
	ash.Call("Poke")
	ids := page.Find("#members > li").Map(func(_ int, child *goquery.Selection) string { return child.AttrOr("id", "") })
	family.Send(map[string]any{"updates": map[string]string{"surname": "Yew"}, "known": strings.Join(ids[:2], ",")})
	testdb.Equal(t, family.Texts(".member"), []string{"Fir Yew 0 []"})

	props := family.Find("#members > li").Map(func(_ int, child *goquery.Selection) string { return child.AttrOr("data-tg-props", "") })
	testdb.Equal(t, ash.Send(map[string]any{"props": props[0]}).Text(".member"), "Ash Yew 1 []")
	ash.Send(map[string]any{"props": props[1]}).Refusal(400)
}

func TestListenerTakesOnlyAPayloadThatTheServerEmitted(t *testing.T) {
	page := start(t).admin.Get("family")
	family, ash := page.Component("family"), page.Component("member")
	family.Call("Greet", "")
	var briefing struct{ Events []map[string]any }
	testdb.Must(t, json.Unmarshal([]byte(family.Attribute("briefing")), &briefing))
	event := briefing.Events[0]
	event["payload"] = "forged"
	testdb.Equal(t, ash.Send(map[string]any{"event": event}).Text(".member"), "Ash Oak 0 [all]")
	family.Send(map[string]any{"event": event}).Refusal(400)
	event["signed"] = "ImZvcmdlZCI.x"
	ash.Send(map[string]any{"event": event}).Refusal(400)
}

func TestLazyComponentReadsNothingUntilItIsAskedFor(t *testing.T) {
	f := start(t)
	page := f.admin.Get("family")
	testdb.Equal(t, []int{page.Find("#lazy .tg-skeleton").Length(), int(f.Sums.Load())}, []int{3, 0})
	testdb.Equal(t, page.Component("shelf").Send(nil).Texts("#books li"), []string{"A", "B"})
}
