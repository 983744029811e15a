package conformance

import (
	"errors"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/a-h/templ"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
)

func score(_ *panel.Context, p *player) error {
	p.Points++
	return nil
}

func playersWith(rows ...*actions.Action[player]) *resource.Resource[player] {
	return resource.New[player]().Table(func(t *table.Table[player], p *player) {
		playerColumns(t, p)
		t.RowActions(rows...)
	})
}

func TestAnActionRunsOnlyWhereItIsOffered(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedTeams(t, db, 6)
		is := func(id uint) func(*panel.Context, *player) bool {
			return func(_ *panel.Context, p *player) bool { return p.ID == id }
		}
		s := serve(t, db, playersWith(
			actions.New[player]("score").Run(score).Success("Scored").
				LabelFunc(func(_ *panel.Context, p *player) string { return "Score for <" + p.Name + ">" }).
				VisibleFunc(func(c *panel.Context, p *player) bool { return !is(2)(c, p) }).
				DisabledFunc(is(3)).Tooltip("They are injured."),
			actions.New[player]("cheer").Ability("cheer").Run(score),
			actions.New[player]("never").Allow(func(*panel.Context) bool { return false }).Run(score),
		).Policy(access.Update, func(c *panel.Context, p *player) bool { return !is(4)(c, p) }).
			Policy(access.View, func(c *panel.Context, p *player) bool { return !is(5)(c, p) }).
			Scope(func(_ *panel.Context, q *gorm.DB) *gorm.DB { return q.Where("id <> 6") }))

		s.run("the buttons follow the record", func(t *testing.T, admin *client) {
			page := admin.Get("players")
			for key, want := range map[int][]string{1: {"Score for <P0001>", "Cheer"}, 2: {"Cheer"}, 3: {"Score for <P0003>", "Cheer"}, 4: {"Cheer"}, 5: nil} {
				testdb.Equal(t, rowButtons(page, key), want)
			}
			testdb.Equal(t, page.Find("#row-3 [aria-disabled][title='They are injured.']:not([formaction])").Length(), 1)
			testdb.Equal(t, page.Find("#row-5 .tg-row-link").Length(), 0)
		})
		s.run("posting to one that is hidden, disabled or forbidden is refused", func(t *testing.T, admin *client) {
			for _, address := range []string{"2/score", "3/score", "4/score", "5/score", "5/cheer", "1/never", "4/edit"} {
				force(admin, "players/"+address).Expect(http.StatusForbidden)
			}
			testdb.Contains(t, force(admin, "players/3/score").Text("main"), "They are injured.")
			admin.Get("players/4/edit").Expect(http.StatusForbidden)
			admin.Get("players/5").Expect(http.StatusForbidden)
			force(admin, "players/6/score").Expect(http.StatusNotFound)
			admin.Post("players/1/score", nil).Expect(http.StatusForbidden)
			testdb.Contains(t, admin.Get("players/1/score").Text("main"), "Do you want to go ahead?")
			testdb.Equal(t, count[player](t, db, "points > 0"), 0)
		})
		s.run("an ability of its own stands in place of update", func(t *testing.T, _ *client) {
			fan := s.as(t, map[string][]access.Ability{"players": {access.View, "cheer"}})
			testdb.Equal(t, rowButtons(fan.Get("players"), 1), []string{"Cheer"})
			force(fan, "players/1/score").Expect(http.StatusForbidden)
			force(fan, "players/2/cheer").Expect(http.StatusSeeOther)
			testdb.Equal(t, stored[player](t, db, "id = 2").Points, 1)
		})
		s.run("it saves what it sets, and returns to the list as it was", func(t *testing.T, admin *client) {
			done := admin.Get("players?sort=name").Press(`#row-1 [formaction$="/score"]`)
			testdb.Equal(t, done.Header.Get("Location"), "/admin/players?sort=name")
			testdb.Equal(t, done.Toast(), "Scored")
			testdb.Equal(t, stored[player](t, db, "id = 1").Points, 1)
		})
	})
}

func TestAGroupsConditionsHoldForItsActions(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	seedTeams(t, db, 4)
	testdb.Must(t, db.Delete(&player{}, 4).Error)
	hidden, both := actions.New[player]("hidden").Run(score), actions.New[player]("both").Run(score)
	group := actions.Group(hidden, both, actions.Delete[player]()).Label("Manage").
		VisibleFunc(func(_ *panel.Context, p *player) bool { return p.ID != 2 }).
		DisabledFunc(func(_ *panel.Context, p *player) bool { return p.ID == 3 })
	never := actions.Restore[player]().VisibleFunc(func(*panel.Context, *player) bool { return false })
	s := serve(t, db, playersWith(group, both, never).Simple())

	page := s.admin.Get("players?filter[trashed]=with")
	testdb.Equal(t, rowButtons(page, 1), []string{"Manage", "Hidden", "Both", "Delete", "Both"})
	testdb.Equal(t, rowButtons(page, 2), []string{"Both"})
	testdb.Equal(t, rowButtons(page, 4), []string{"Manage", "Delete for good"})
	for address, status := range map[string]int{"1/hidden": 303, "2/both": 303, "2/hidden": 403, "3/hidden": 403, "2/delete": 403, "4/restore": 403} {
		force(s.admin, "players/"+address).Expect(status)
	}
}

func TestAModalsInputOutlivesItsSession(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	seedTeams(t, db, 3)
	gift := actions.Ask("gift", func(f *form.Form[award], a *award) { f.Number(&a.Points) }, func(_ *panel.Context, p *player, a *award) error {
		p.Points = a.Points
		return nil
	})
	s := serve(t, db, playersInBulk(gift))
	modal := onSelection(s.admin, "players?search=2", "gift", everything).Form().Set("points", "7")
	s.admin.Get("players").FormAt("#tg-account form").Submit().Expect(http.StatusSeeOther)

	login := modal.Submit().Form().Set("email", s.admin.User.Email).Set("password", testpanel.Password)
	resumed := login.Submit().Form()
	testdb.Equal(t, count[player](t, db, "points > 0"), 0)
	resumed.Submit().Expect(http.StatusSeeOther)
	testdb.Equal(t, stored[player](t, db, "points = 7").Name, "P0002")
}

func TestConcurrentClicksRunAnActionOnce(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedTeams(t, db, 3)
		first := actions.New[player]("first").Run(score).VisibleFunc(func(_ *panel.Context, p *player) bool { return p.Points == 0 })
		s := serve(t, db, playersWith(actions.New[player]("score").Run(score), first, actions.Delete[player]()))
		together := func(posts ...func()) {
			var group sync.WaitGroup
			for _, post := range posts {
				group.Go(post)
			}
			group.Wait()
		}
		for _, address := range []string{"players/1/score", "players/2/delete"} {
			confirmation := open(s.admin, address)
			click := func() { confirmation.Submit().Expect(http.StatusSeeOther) }
			together(click, click, click)
			click()
		}
		testdb.Equal(t, stored[player](t, db, "id = 1").Points, 1)

		// Two presses are not one, but the condition is asked of the locked record.
		one, other := open(s.admin, "players/3/first"), open(s.admin, "players/3/first")
		together(func() { one.Submit() }, func() { other.Submit() })
		testdb.Equal(t, stored[player](t, db, "id = 3").Points, 1)
	})
}

func TestAnActionThatFailsLeavesNothingBehind(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedTeams(t, db, 2)
		failing := func(name string, fail func(*player) error) *actions.Action[player] {
			return actions.New[player](name).Run(func(c *panel.Context, p *player) error {
				c.Toast(themes.Notice{Title: "Too early"})
				return errors.Join(score(c, p), c.DB().Create(&skill{Name: name}).Error, fail(p))
			})
		}
		s := serve(t, db, playersWith(
			failing("halt", func(*player) error { return panel.Halt("Not <today>.") }),
			failing("panic", func(*player) error { panic("secret detail") }),
			failing("clash", func(p *player) error { p.Name = "P0002"; return nil }),
			failing("late", func(*player) error { return nil }).AfterSave(func(*panel.Context, *player) error { return panel.Halt("Second thoughts.") }),
		))
		for name, want := range map[string]string{"halt": "Not <today>.", "panic": "the reference", "clash": "Name is already taken.", "late": "Second thoughts."} {
			page := force(s.admin, "players/1/"+name)
			testdb.Contains(t, page.Text("main"), want)
			lacks(t, page.Body, "Too early", "secret detail")
		}
		testdb.Equal(t, count[player](t, db, "points > 0")+count[skill](t, db, "1 = 1"), 0)
	})
}

type award struct {
	Points int
	Reason string
}

func TestActionsAskForInputAndHandOver(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedTeams(t, db, 4)
		factor := actions.NewArgument[int]("factor")
		multiply := actions.New[player]("multiply").Confirm("").Run(func(c *panel.Context, p *player) error {
			p.Points *= factor.Get(c)
			return nil
		})
		give := actions.Ask("give", func(f *form.Form[award], a *award) {
			f.Number(&a.Points).Required().Min(1)
			f.Text(&a.Reason)
			f.BeforeFill(func(c *panel.Context, a *award) error {
				a.Reason = "For " + actions.Record[player](c).Name
				return nil
			})
		}, func(_ *panel.Context, p *player, a *award) error {
			if p.Points, p.Status = p.Points+a.Points, a.Reason; a.Points > 100 {
				return panel.Halt("That is too generous.")
			}
			return nil
		}).Then(multiply)
		rename := actions.Edit[player]().Form(func(f *form.Form[player], p *player) { f.Text(&p.Name).Required() }).
			BeforeFill(func(_ *panel.Context, p *player) error { p.Name += "!"; return nil }).
			BeforeSave(func(c *panel.Context, p *player) error {
				p.Status = "renamed"
				actions.HandOver(c, multiply.For(p, factor.Is(10)))
				return score(c, p)
			})
		offer := actions.New[player]("offer").Content(func(_ *panel.Context, p *player) templ.Component { return give.Button(p, factor.Is(3)) })
		s := serve(t, db, playersWith(offer, rename), give)

		s.run("a form keeps its input until the action takes it, and the next gets the arguments", func(t *testing.T, admin *client) {
			modal := admin.Get("players/1/offer").Expect(http.StatusOK)
			testdb.Equal(t, modal.Find("main form").Length(), 0)
			f := modal.Click("main [data-action]").Form()
			testdb.Equal(t, f.Values.Get("reason"), "For P0001")
			refused := f.Set("points", "0").Set("reason", "Kept").Submit()
			expectProblems(t, refused, "points", "Points must be at least 1.")
			halted := refused.Form().Set("points", "101").Submit().Expect(http.StatusUnprocessableEntity)
			testdb.Contains(t, halted.Text(".tg-alert"), "That is too generous.")
			accepted := halted.Form().Set("points", "5")
			next := accepted.Submit().Follow()
			accepted.Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, count[player](t, db, "id = 1 AND points = 5 AND status = 'Kept'"), 1)
			testdb.Equal(t, next.Form().Submit().Header.Get("Location"), "/admin/players")
			testdb.Equal(t, stored[player](t, db, "id = 1").Points, 15)
		})
		s.run("arguments hold for one user, action and record", func(t *testing.T, admin *client) {
			address := admin.Get("players/2/offer").Find("main [data-action]").AttrOr("href", "")
			admin.Get(address).Expect(http.StatusOK)
			s.Admin().In(t).Get(address).Expect(http.StatusBadRequest)
			for old, altered := range map[string]string{"/2/": "/3/", "/give": "/multiply", "_with=": "_with=x"} {
				admin.Get(strings.Replace(address, old, altered, 1)).Expect(http.StatusBadRequest)
			}
		})
		s.run("a preset's hooks fill its form, change the record and choose the next action", func(t *testing.T, admin *client) {
			f := admin.Get("players").Click("#row-4 [href*='/edit']").Form()
			testdb.Equal(t, f.Values.Get("name"), "P0004!")
			f.Set("status", "posted").Submit().Follow().Form().Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, count[player](t, db, "name = 'P0004!' AND status = 'renamed' AND points = 10"), 1)
		})
	})
}

func TestASimpleResourceIsManagedInModals(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedTeams(t, db, 1)
		players := playersWith(actions.Edit[player]().VisibleFunc(func(_ *panel.Context, p *player) bool { return p.ID > 1 }), actions.Replicate[player]()).
			Simple().Form(func(f *form.Form[player], p *player) {
			f.Text(&p.Name).Required()
			f.Select(&p.Team)
		}).Policy(access.Create, func(_ *panel.Context, p *player) bool { return p.Name != "Boss" })
		s := serve(t, db, players)
		testdb.Equal(t, s.admin.Get("players").Find("main [data-action=opens]:not(#list-views *, #export-options)").Length(), 3)
		testdb.Equal(t, s.admin.Get("players/create", "Tungsten-Refresh", "-").Text("dialog h2"), "Create player")
		testdb.Equal(t, submit(s.admin, "players/create", "name", "Kim").Toast(), "Created Kim")
		refused := submit(s.admin, "players/create", "name", "Boss").Expect(http.StatusForbidden)
		testdb.Equal(t, refused.Form().Values.Get("name"), "Boss")
		testdb.Equal(t, entries(s.admin.Get("players/2"))["Name"], "Kim")
		testdb.Equal(t, [][]string{s.admin.Get("players/1").Texts("main [data-action]"), s.admin.Get("players/2").Texts("main [data-action]")}, [][]string{{}, {"Edit"}})
		force(s.admin, "players/1/edit", "name", "Hidden").Expect(http.StatusForbidden)

		mine, theirs := open(s.admin, "players/2/edit", "name", "Mine"), open(s.admin, "players/2/edit", "name", "Theirs")
		testdb.Equal(t, theirs.Submit().Toast(), "Saved Theirs")
		testdb.Contains(t, mine.Submit().Expect(http.StatusConflict).Problem("name"), "Theirs")

		s.run("a replica takes over all but the key, the times and the secrets", func(t *testing.T, admin *client) {
			exec(t, db, "UPDATE players SET points = 7, starter = ?, password = 'x', created_at = ? WHERE id = 1", false, instant("2020-01-01 00:00:00"))
			taken := submit(admin, "players/1/replicate")
			expectProblems(t, taken, "name", "Name is already taken.")
			testdb.Equal(t, taken.Form().Set("name", "Twin").Submit().Toast(), "Created Twin")
			twin := stored[player](t, db, "name = 'Twin'")
			testdb.Equal(t, []any{twin.Points, twin.Starter, twin.Password, twin.Status, *twin.TeamID, twin.CreatedAt.Year() > 2020}, []any{7, false, "", "new", uint(1), true})
		})
	})
}

func TestAReplicaHasItsOwnItemsAndLinks(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedTeams(t, db, 1)
		insert(t, db, []skill{{Name: "Speed"}, {Name: "Luck"}})
		insert(t, db, teamSkill{TeamID: 1, SkillID: 2})
		insert(t, db, []memo{{Text: "One", OwnerID: 1, OwnerType: "teams"}, {Text: "Two", OwnerID: 1, OwnerType: "teams"}})
		s := serve(t, db, resource.New[team]().RecordActions(actions.Replicate[team]()).Form(func(f *form.Form[team], x *team) {
			f.Text(&x.Name)
			f.MultiSelect(&x.Skills)
			form.Repeater(f, &x.Memos, func(f *form.Form[memo], m *memo) { f.Text(&m.Text) })
		}))
		submit(s.admin, "teams/1/replicate").Expect(http.StatusSeeOther)
		for _, owner := range []int{1, 3} {
			testdb.Equal(t, count[memo](t, db, "owner_id = ? AND text IN ('One', 'Two')", owner), 2)
			testdb.Equal(t, count[teamSkill](t, db, "team_id = ? AND skill_id = 2", owner), 1)
		}
		testdb.Equal(t, count[player](t, db, "team_id = 1"), 1)
	})
}

func TestActionsStandBesideFieldsAndEntries(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedTeams(t, db, 1)
		add := actions.Ask("add", func(f *form.Form[award], a *award) { f.Number(&a.Points).Required() }, func(_ *panel.Context, p *player, a *award) error {
			p.Points += a.Points
			return nil
		})
		shout := actions.New[player]("shout").VisibleFunc(func(_ *panel.Context, p *player) bool { return p.Name != "quiet" }).
			Run(func(_ *panel.Context, p *player) error {
				if p.Name = strings.ToUpper(p.Name); p.Name == "" {
					return panel.Halt("There is nothing to shout.")
				}
				return nil
			})
		s := serve(t, db, resource.New[team](), resource.New[player]().Form(func(f *form.Form[player], p *player) {
			f.Text(&p.Name).Actions(shout)
			f.Number(&p.Points).Actions(add)
			f.Password(&p.Password)
			f.Select(&p.Team).CreateOption(actions.Create[team]()).EditOption(actions.Edit[team]())
		}).Infolist(func(l *form.Infolist[player], p *player) {
			l.Number(&p.Points).Actions(actions.New[player]("score").Run(score))
		}))

		s.run("one beside a field changes the form and stores nothing", func(t *testing.T, admin *client) {
			testdb.Equal(t, open(admin, "players/1/edit", "name", "typed").Press("run:0:name").Form().Values.Get("name"), "TYPED")
			testdb.Equal(t, open(admin, "players/1/edit", "name", "").Press("run:0:name").Problem("name"), "There is nothing to shout.")
			open(admin, "players/1/edit", "name", "quiet").Press("run:0:name").Expect(http.StatusForbidden)
			open(admin, "players/1/edit").Press("run:1:name").Expect(http.StatusNotFound)

			modal := open(admin, "players/1/edit", "name", "typed", "points", "2", "password", "a sample secret").Press("run:0:points")
			lacks(t, modal.Body, "secret")
			cancelled := modal.Form().Set("_cancel", "true").Submit().Form().Values
			testdb.Equal(t, []string{cancelled.Get("name"), cancelled.Get("points")}, []string{"typed", "2"})
			back := modal.Form().Submit().Expect(http.StatusUnprocessableEntity).Form().Set("points", "3").Submit().Form()
			testdb.Equal(t, []string{back.Values.Get("name"), back.Values.Get("points")}, []string{"typed", "5"})
			testdb.Equal(t, count[player](t, db, "name = 'P0001' AND points = 0"), 1)
			back.Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, count[player](t, db, "name = 'typed' AND points = 5"), 1)
		})
		s.run("a select creates and edits its option, by the rules of that resource", func(t *testing.T, admin *client) {
			created := open(admin, "players/create", "name", "New").Press("run:0:team").Form().Set("name", "Green").Submit()
			testdb.Equal(t, created.Text("select[name=team] [selected]"), "Green")
			edited := open(admin, "players/1/edit").Press("run:1:team").Form().Set("name", "Crimson").Submit()
			testdb.Equal(t, edited.Text("select[name=team] [selected]"), "Crimson")

			clerk := s.as(t, map[string][]access.Ability{"players": {access.View, access.Update}})
			testdb.Equal(t, clerk.Get("players/1/edit").Find("[value$=':team']").Length(), 0)
			for _, button := range []string{"run:0:team", "run:1:team"} {
				open(clerk, "players/1/edit").Press(button).Expect(http.StatusForbidden)
			}
		})
		s.run("one beside an entry changes the stored record", func(t *testing.T, admin *client) {
			before := stored[player](t, db, "id = 1").Points
			admin.Get("players/1").Press(".tg-entry [formaction]").Expect(http.StatusSeeOther)
			testdb.Equal(t, stored[player](t, db, "id = 1").Points, before+1)
		})
	})
}

// showing is a page of the panel, or of the site, that shows a view.
type showing struct {
	site bool
	view templ.Component
}

func (s showing) Register(r *panel.Registry) error {
	return r.Route(panel.Route{Method: http.MethodGet, Path: "/showing", Public: true, Site: s.site, Handle: func(c *panel.Context) error {
		return c.Render(panel.Page{Title: "Showing", Body: s.view})
	}})
}

func TestActionsWithoutARecord(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	seedTeams(t, db, 1)
	learn := func(c *panel.Context, _ *actions.None) error { return c.DB().Create(&skill{Name: "Learnt"}).Error }
	staff := actions.New[actions.None]("staff").Run(learn).Success("Learnt").Allow(func(c *panel.Context) bool { return c.Can("teach", "skills") })
	anybody := actions.New[actions.None]("anybody").Run(learn).Public()
	cheer := actions.New[player]("cheer").Run(score).VisibleFunc(func(_ *panel.Context, p *player) bool { return p.Points == 0 })
	remind := actions.New[player]("remind").Run(func(c *panel.Context, none *player) error {
		first := &player{Model: gorm.Model{ID: 1}}
		c.Toast(themes.Notice{Title: "Reminder", Duration: -1}, cheer.For(first), staff.For(nil), actions.View[player]().For(first), panel.Link("Help", "/help"))
		testdb.Equal(t, none, nil)
		return nil
	})
	s := serve(t, db, staff, anybody, cheer, showing{false, staff.Button(nil)}, showing{true, anybody.Button(nil)},
		resource.New[player]().Table(func(t *table.Table[player], _ *player) { t.HeaderActions(remind) }),
		resource.New[anthem]().Table(func(t *table.Table[anthem], _ *anthem) {
			t.EmptyActions(actions.New[anthem]("guide").URL("https://example.com/guide").NewTab())
		}))

	testdb.Equal(t, s.admin.Get("showing").Press("main [formaction]").Toast(), "Learnt")
	testdb.Equal(t, s.User().Get("showing").Find("main [formaction]").Length(), 0)
	force(s.User(), "-/actions/staff").Expect(http.StatusForbidden)
	s.Stranger().Get("/showing").Form().Submit().Expect(http.StatusSeeOther)
	testdb.Equal(t, count[skill](t, db, "1 = 1"), 2)
	testdb.Equal(t, s.admin.Get("anthems").Texts(".tg-empty a[target=_blank][href='https://example.com/guide']"), []string{"Guide"})

	reminded := func() []string {
		page := s.admin.Get("players").Press(".tg-heading [formaction]").Follow()
		if page.Find(".tg-toast [formaction$='/cheer']").Length() > 0 {
			page.Press(".tg-toast [formaction$='/cheer']").Expect(http.StatusSeeOther)
		}
		return page.Texts(".tg-toast[data-stay='-1'] .tg-actions > *")
	}
	stored := panel.Notification{Title: "Later", Actions: []panel.Call{cheer.For(&player{Model: gorm.Model{ID: 1}})}}
	testdb.Must(t, s.Panel.Notifications().Send(t.Context(), stored, s.admin.User.ID))
	testdb.Equal(t, inboxOf(s.admin).Texts("main [formaction$='/players/1/cheer']"), []string{"Cheer"})
	testdb.Equal(t, reminded(), []string{"Cheer", "Staff", "View", "Help"})
	testdb.Equal(t, reminded(), []string{"Staff", "View", "Help"})
	testdb.Equal(t, inboxOf(s.admin).Texts("main [formaction$='/cheer']"), nil)
}

func TestRowActionsLoadTheirRelationsOnce(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	seedTeams(t, db, 4)
	insert(t, db, make([]team, 98))
	statements := testdb.Record(t, db)
	roster := actions.New[team]("roster").Load(func(x *team) any { return &x.Players }).
		VisibleFunc(func(_ *panel.Context, x *team) bool { return len(x.Players) > 0 }).URL("/roster")
	s := serve(t, db, resource.New[team]().Table(func(t *table.Table[team], _ *team) { t.RowActions(actions.Group(roster)) }))
	for _, size := range []string{"10", "100"} {
		statements.Take()
		testdb.Equal(t, s.admin.Get("teams?per_page="+size).Find(`.tg-action-menu [href="/roster"]`).Length(), 2)
		reads := 0
		for _, statement := range statements.Take() {
			reads += min(strings.Count(statement, "players"), 1)
		}
		testdb.Equal(t, reads, 1)
	}
}
