package form

import (
	"encoding/json"
	"net/url"
	"strings"

	"github.com/tungsten-panel/tungsten/panel"
)

// The inputs that a form has besides its fields.
const (
	stateField = "_state"
	// actionField is the name of every button that does more or less than save. Its
	// value is a verb, and after a colon what the verb applies to.
	actionField = "_action"
	// checkField lists the inputs that the user has left, and askField holds a script's question.
	checkField = "_check"
	askField   = "_ask"
)

// state travels with the form, signed. It says what the user was shown, so that a
// save can tell their changes from somebody else's.
type state struct {
	Inputs map[string]entry `json:"f"`
	// Conflicts names the inputs that wait for the user's choice.
	Conflicts []string `json:"c,omitempty"`
	// Step is the wizard's open one.
	Step int `json:"s,omitempty"`
	origin
}

// origin is what a [Standalone] form was shown with.
type origin struct {
	Key   string          `json:"k,omitempty"`
	Start json.RawMessage `json:"r,omitempty"`
	// Back is the page to which a browser without scripts returns.
	Back string `json:"b,omitempty"`
}

// entry is the state of one input.
type entry struct {
	seen
	// Last is the fingerprint of the texts at the last exchange, if they were not the first.
	Last string `json:"l,omitempty"`
	// Led is the fingerprint of the texts that Follow gave last.
	Led string `json:"d,omitempty"`
	// Kept holds the texts that the server has given a read-only input.
	Kept *[]string `json:"k,omitempty"`
	// Locked is whether the user could not change it, and Checked whether it shows its errors.
	Locked  bool `json:"o,omitempty"`
	Checked bool `json:"c,omitempty"`
	// Items are a repeater's, with the stored ones that the user has removed.
	Items []item `json:"i,omitempty"`
}

// seen is what an input held when the form was opened.
type seen struct {
	// Text and Value are fingerprints of the texts, and of the stored value behind them.
	// The texts cannot always hold all of the value, as with line endings.
	Text  string `json:"t,omitempty"`
	Value string `json:"v,omitempty"`
	// Links are the keys of a many-to-many relation.
	Links []string `json:"n,omitempty"`
}

// item ties an item's id, which is part of its inputs' names, to what it stands for.
type item struct {
	ID int `json:"i"`
	// Key is the primary key of a row, or the fingerprint of an item of a JSON list.
	// It is "" for an item that is not stored yet.
	Key   string `json:"k,omitempty"`
	Block string `json:"b,omitempty"`
}

// submission is a posted form. Its zero value is a form that has just been opened.
type submission struct {
	values url.Values
	state  state
	// broken is whether the state is not one that this user was given for this form.
	broken         bool
	verb, argument string
}

func readSubmission(c *panel.Context, purpose string) *submission {
	post := &submission{values: c.Form()}
	post.broken = post.values.Has(stateField) && !c.Verify(purpose, post.values.Get(stateField), &post.state)
	post.verb, post.argument, _ = strings.Cut(last(post.values[actionField]), ":")
	return post
}

// state returns what the next post must bring.
func (s *sheet) state() state {
	next := state{Inputs: map[string]entry{}, Conflicts: s.conflicts, Step: s.step, origin: s.origin}
	s.root.remember(next.Inputs, false)
	return next
}

// remember notes the part's inputs. Of a hidden one, only what the user has typed travels.
func (p *part) remember(entries map[string]entry, hidden bool) {
	for _, in := range p.inputs {
		switch {
		case in == nil || in.accessor() == nil:
			continue
		case !hidden && !in.hidden:
			entries[in.name] = in.entry()
		case in.wasShown && (hidden || in.carried()):
			entries[in.name] = in.before
		default:
			continue
		}
		for _, item := range in.items {
			item.remember(entries, hidden || in.hidden)
		}
	}
}

func (in *input) entry() entry {
	e := entry{seen: in.seen, Led: in.led, Locked: in.locked(), Checked: in.checked, Items: in.known}
	if now := in.print(in.texts); now != in.seen.Text {
		if e.Last = now; in.readOnly && in.lead == nil {
			e.Kept = new(append([]string{}, in.texts...))
		}
	}
	return e
}
