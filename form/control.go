package form

import (
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// control is what differs between the types of field. It converts between a plain
// value (see [model.Kind]) and the texts that a browser posts under the field's
// name. No texts at all mean that the field is empty.
//
// A field's public type takes no type parameter for the record, for the reason that
// [Element] gives. Its functions are a func(*panel.Context) V, called through [asked].
//
// A control is shared by all requests. What it needs to remember for one goes in
// [input.memo] or [sheet.memo]. Its other abilities are the interfaces below.
type control interface {
	// texts writes a value, which may be nil, as the control's inputs hold it.
	texts(c *panel.Context, value any) []string
	// parse reads in.texts, which are normal and not empty. It runs only for input
	// that is new or changed, but may run several times, so it should be cheap. It
	// refuses input with [Refuse].
	parse(in *input) (any, error)
	// render draws the control alone, from [input.view]. If anything but the view
	// can change what it draws, it adds that to [input.variant].
	render(in *input) (templ.Component, error)
}

// checker reports settings that contradict each other, once all are declared.
type checker interface{ check() error }

// normalizer undoes what a browser may change in texts that nobody touched. Those
// of any other control are cut down to the last, with "\n" between its lines.
type normalizer interface {
	normal(texts []string) []string
}

// described is a control whose traits are not all false. They are read when the
// field is added; a setting that changes them sets [field.traits].
type described interface{ traits() traits }

type traits struct {
	// omitsEmpty: a browser posts nothing while the control is empty, as for a checkbox.
	omitsEmpty bool
	// unordered: the same texts in another order are no change.
	unordered bool
	// ownLabel: the control draws its label itself.
	ownLabel bool
	// secret: the value is on no view page and in no message.
	secret bool
	// unseen: nothing is drawn.
	unseen bool
	// files: a plain post brings files, which the kernel turns into texts, so the form is multipart.
	files bool
}

// blanker says what a required field must not be, if that is more than empty or spaces.
type blanker interface {
	blank(in *input) bool
}

// clearer gives the value to store for no texts, if that is not [field.empty].
type clearer interface {
	cleared(in *input) any
}

// finisher turns a valid value into the one to store, once for each save, as hashing does.
type finisher interface {
	finish(in *input, value any) (any, error)
}

// preparer sees all the visible inputs of its field together, those of a repeater's
// items too, before they are parsed or drawn. So it can query once for all of them.
// It may be called several times in a request.
type preparer interface {
	prepare(inputs []*input) error
}

// relater puts the records behind a parsed value in the draft.
type relater interface {
	relate(in *input)
}

// saver has work to do inside the transaction, after record, the form's own, was
// written. It gets all the inputs of its field, changed or not, and there may be none.
type saver interface {
	saved(c *panel.Context, inputs []*input, record any) error
}

// answerer responds to a script that has called ask() in scripts/form/ask.ts, for
// an input that may be changed.
type answerer interface {
	answer(in *input, question string) error
}

// viewer draws in.stored() for a view page, or returns nil to leave that to the field's format.
type viewer interface {
	show(in *input) (templ.Component, error)
}

// describer words in.stored() for a conflict, if the field's format cannot.
type describer interface {
	describe(in *input) string
}

// Refuse returns the error with which a rule, or a field of your own, puts a message
// beside the field. message is an id in the message catalogue, or the text itself.
func Refuse(message string, params ...any) error {
	return panel.Invalid{{Message: message, Params: params}}
}

var (
	lineEndings = lines{strings.NewReplacer("\r\n", "\n", "\r", "\n")}
	lineBreaks  = lines{strings.NewReplacer("\r", "", "\n", "")}
)

// lines replaces line breaks, and makes no copy of a text without any.
type lines struct{ replacer *strings.Replacer }

func (l lines) Replace(text string) string {
	if strings.IndexByte(text, '\n') < 0 && strings.IndexByte(text, '\r') < 0 {
		return text
	}
	return l.replacer.Replace(text)
}

// last returns the text that counts, for a control that takes one.
func last(texts []string) string {
	if len(texts) == 0 {
		return ""
	}
	return texts[len(texts)-1]
}

// parseValue reads text as the field's own type.
func parseValue(field *model.Accessor, text string) (any, error) {
	value, err := field.Parse(text)
	if err != nil {
		return nil, Refuse(field.Kind.Message(err))
	}
	return value, nil
}
