package panel

import (
	"errors"
	"net/http"
	"slices"
	"strings"
)

// Tally is what became of the records of a [Source.WriteAll].
type Tally struct {
	// Skipped counts those that are gone or that the user may not write, and Failed the other errors.
	Done, Skipped, Failed int
	// Reasons are the first few distinct ones, and then one for all the rest.
	Reasons []Reason
	// Last is the key of the last record that was written.
	Last string
}

// Reason is why some records were not written.
type Reason struct {
	Text    string
	Skipped bool
	Count   int
	// Titles name the first few of the records.
	Titles []string

	// cause tells apart unexpected errors, each of which has a reference of its own in Text.
	cause string
}

// Records names the records as far as Titles does, and counts the rest.
func (r Reason) Records(c *Context) string {
	if r.Titles == nil {
		return ""
	}
	return listSome(c, r.Titles, r.Count)
}

const (
	mostReasons = 8
	mostTitles  = 3
)

func (t *Tally) clone() Tally {
	clone := *t
	clone.Reasons = slices.Clone(t.Reasons)
	return clone
}

func (t *Tally) add(c *Context, title string, err error) {
	known, _ := errors.AsType[*Error](err)
	reason := Reason{Skipped: known != nil && (known.Status == http.StatusForbidden || known.Status == http.StatusNotFound)}
	reason.cause, _, _ = strings.Cut(err.Error(), "\n") // A panic's stack differs each time.
	if reason.Skipped {
		t.Skipped++
	} else {
		t.Failed++
	}
	if errors.Is(err, ErrForbidden) {
		err = errForbiddenRecord
	}
	find := func() int {
		return slices.IndexFunc(t.Reasons, func(r Reason) bool { return r.cause == reason.cause && r.Skipped == reason.Skipped })
	}
	if find() < 0 && len(t.Reasons) >= mostReasons {
		reason.cause, err = "", errOtherReasons
	}
	at := find()
	if at < 0 {
		_, reason.Text = c.Explain(err)
		at, t.Reasons = len(t.Reasons), append(t.Reasons, reason)
	}
	own := &t.Reasons[at]
	if own.Count++; title != "" && len(own.Titles) < mostTitles {
		own.Titles = append(slices.Clip(own.Titles), shorten(title, 60))
	}
}

var (
	errForbiddenRecord = &Error{Status: http.StatusForbidden, Message: "error.forbidden_record"}
	errOtherReasons    = &Error{Status: http.StatusConflict, Message: "error.other_reasons"}
)
