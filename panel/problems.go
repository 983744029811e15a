package panel

import (
	"net/http"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/themes"
)

// Problem is one reason for which input was refused.
type Problem struct {
	// Field is the name of the field to correct, or "" if no single one is at fault.
	Field string
	// Message is an id in the message catalogue, or else the text itself.
	Message string
	// Params are the message's parameters, as pairs of a name and a value.
	Params []any
}

// Text returns the problem in words, for a field with the given label.
func (p Problem) Text(locale *themes.Locale, label string) string {
	if label == "" {
		label = locale.T("invalid.some_field")
	}
	return locale.T(p.Message, append([]any{"Label", locale.T(label)}, p.Params...)...)
}

// Invalid is the error for refused input. A form shows each problem beside its
// field. A model's GORM hook can return it too:
//
//	return panel.Invalid{{Field: "total", Message: "A paid order needs a total."}}
type Invalid []Problem

func (i Invalid) Error() string { return i.text(english) }

func (i Invalid) text(locale *themes.Locale) string {
	texts := make([]string, len(i))
	for n, problem := range i {
		texts[n] = problem.Text(locale, model.Capital(model.Noun(problem.Field)))
	}
	return strings.Join(texts, " ")
}

// Halt returns the error with which a hook stops a save and tells the user why.
func Halt(message string) error {
	return &Error{Status: http.StatusUnprocessableEntity, Message: message}
}

// Conflict is the error of a save that would undo somebody else's change. It
// lists the names of the fields that both have changed.
type Conflict []string

func (c Conflict) Error() string { return "somebody else has changed " + strings.Join(c, ", ") }
