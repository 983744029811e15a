package conformance

import (
	"fmt"
	"net/url"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/table"
)

// A team has a relation of each kind.
type team struct {
	ID      uint
	Name    string `gorm:"size:40"`
	Players []player
	Skills  []skill `gorm:"many2many:team_skills"`
	Anthem  *anthem
	Memos   []memo `gorm:"polymorphic:Owner"`
}

type player struct {
	gorm.Model
	Name     string `gorm:"size:40;uniqueIndex"`
	Status   string `gorm:"size:20"`
	Points   int
	Starter  bool `gorm:"default:true"`
	Password string
	TeamID   *uint
	Team     *team
}

type skill struct {
	ID   uint
	Name string `gorm:"size:40"`
}

type teamSkill struct {
	TeamID  uint `gorm:"primaryKey"`
	SkillID uint `gorm:"primaryKey"`
	Level   int
	Place   int
}

type anthem struct {
	ID     uint
	Title  string
	TeamID *uint
}

type memo struct {
	ID        uint
	Text      string
	Place     int
	OwnerID   uint
	OwnerType string `gorm:"size:20"`
}

// seedTeams makes the teams Red and Blue, and the players P0001 and on, of whom the odd ones are Red.
func seedTeams(t *testing.T, db *gorm.DB, players int) {
	t.Helper()
	testdb.Must(t, db.SetupJoinTable(&team{}, "Skills", &teamSkill{}))
	migrate(t, db, &team{}, &player{}, &skill{}, &anthem{}, &memo{})
	teams := insert(t, db, []team{{Name: "Red"}, {Name: "Blue"}})
	all := make([]player, players)
	for i := range all {
		all[i] = player{Name: fmt.Sprintf("P%04d", i+1), Status: "new", TeamID: &teams[i%2].ID}
	}
	testdb.Must(t, db.CreateInBatches(all, 100).Error)
}

func playerColumns(t *table.Table[player], p *player) {
	t.Text(&p.Name).Searchable().Sortable()
	t.Text(&p.Team.Name).Label("Team")
	t.Text(&p.Status)
	t.Number(&p.Points).Sortable()
	t.SelectFilter(&p.Status)
	t.SelectFilter(&p.Team)
}

// as signs in a user who has abilities on the resources with some slugs.
func (s *scene) as(t *testing.T, grants map[string][]access.Ability) *client {
	t.Helper()
	for slug, abilities := range grants {
		testdb.Must(t, s.Panel.Access().Grant(fmt.Sprintf("%p", grants), slug, abilities...))
	}
	return s.User(fmt.Sprintf("%p", grants)).In(t)
}

func rowButtons(page *testpanel.Page, key any) []string {
	return page.Texts(fmt.Sprintf("#row-%[1]v .tg-row-actions a, #row-%[1]v .tg-row-actions button", key))
}

// force posts to an address with a valid token, whether or not a page offers it.
func force(c *client, address string, pairs ...string) *testpanel.Page {
	values := c.Get("absent").FormAt("#tg-post").Values
	for i := 0; i < len(pairs); i += 2 {
		values.Add(pairs[i], pairs[i+1])
	}
	return c.Post(address, values)
}

var everything = url.Values{"_all": {"true"}}

func ticked(keys ...string) url.Values { return url.Values{"_keys": keys} }

// onSelection presses a list's bulk action.
func onSelection(c *client, list, action string, selection ...url.Values) *testpanel.Page {
	return c.Get(list).Press(`tg-selection [formaction$="/`+action+`"]`, selection...)
}
