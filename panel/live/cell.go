package live

import (
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"time"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/signal"
)

// cell is a field, or what a signal.Value in a field holds, as controls and
// addresses write it.
type cell struct {
	pointer reflect.Value
	// dateOnly writes a time as its day.
	dateOnly bool
	// upload is nil unless the value is files.
	upload *upload
}

func isValue(pointer reflect.Type) bool {
	t := pointer.Elem()
	return t.PkgPath() == reflect.TypeFor[signal.Kind]().PkgPath() && strings.HasPrefix(t.Name(), "Value[")
}

func (c cell) get() reflect.Value {
	if isValue(c.pointer.Type()) {
		return c.pointer.MethodByName("Peek").Call(nil)[0]
	}
	return c.pointer.Elem()
}

func (c cell) set(value reflect.Value) {
	if isValue(c.pointer.Type()) {
		c.pointer.MethodByName("Set").Call([]reflect.Value{value})
	} else {
		c.pointer.Elem().Set(value)
	}
}

func (c cell) isList() bool { return isList(c.get().Type()) }

func isList(t reflect.Type) bool { return t.Kind() == reflect.Slice && !isText(t) }

func isText(t reflect.Type) bool {
	return reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextUnmarshaler]())
}

// writable reports whether a control can stand for a value of the type.
func writable(t reflect.Type) bool {
	if t.Kind() == reflect.Pointer || isList(t) {
		return !isList(t.Elem()) && writable(t.Elem())
	}
	zero := reflect.Zero(t)
	return isText(t) || t.Kind() == reflect.String || t.Kind() == reflect.Bool || zero.CanInt() || zero.CanUint() || zero.CanFloat()
}

// texts writes the value: one text, or one for each element of a list.
func (c cell) texts(zone *time.Location) []string {
	value := c.get()
	if c.upload != nil {
		return c.upload.texts(value)
	}
	if !isList(value.Type()) {
		return []string{c.text(value, zone)}
	}
	texts := make([]string, value.Len())
	for i := range texts {
		texts[i] = c.text(value.Index(i), zone)
	}
	return texts
}

const toTheMinute = "2006-01-02T15:04"

func (c cell) text(value reflect.Value, zone *time.Location) string {
	if value = reflect.Indirect(value); !value.IsValid() {
		return ""
	}
	switch v := value.Interface().(type) {
	case time.Time:
		if v.IsZero() {
			return ""
		} else if c.dateOnly {
			return v.In(zone).Format(time.DateOnly)
		}
		return v.In(zone).Format(toTheMinute)
	case encoding.TextMarshaler:
		text, _ := v.MarshalText()
		return string(text)
	default:
		return model.Text.Format(model.Plain(v))
	}
}

// textsOf reads what a browser sent: a text, a number, a boolean, null, or a list of them.
func textsOf(sent json.RawMessage) ([]string, bool) {
	list := []json.RawMessage{sent}
	if len(sent) > 0 && sent[0] == '[' && json.Unmarshal(sent, &list) != nil {
		return nil, false
	}
	texts := make([]string, len(list))
	for i, item := range list {
		if json.Unmarshal(item, &texts[i]) != nil {
			if texts[i] = string(item); strings.ContainsAny(texts[i], "[{") {
				return nil, false
			}
		}
	}
	return texts, true
}

// refusal is the catalogue's message for a text that a type cannot hold.
type refusal string

func (r refusal) Error() string { return string(r) }

// parse undoes texts. Its error is a refusal, unless it is an upload's.
func (c cell) parse(texts []string, zone *time.Location) (reflect.Value, error) {
	if c.upload != nil {
		return c.upload.parse(texts, c.get())
	}
	value := reflect.New(c.get().Type()).Elem()
	if !isList(value.Type()) {
		if len(texts) != 1 {
			return value, refusal("invalid.value")
		}
		return value, c.read(value, texts[0], zone)
	}
	for _, text := range texts {
		if text != "" {
			value.Set(reflect.Append(value, reflect.Zero(value.Type().Elem())))
			if err := c.read(value.Index(value.Len()-1), text, zone); err != nil {
				return value, err
			}
		}
	}
	return value, nil
}

func (c cell) read(into reflect.Value, text string, zone *time.Location) error {
	switch {
	case !model.Storable(text):
		return refusal("invalid.text")
	case text == "":
		return nil
	case into.Kind() == reflect.Pointer:
		into.Set(reflect.New(into.Type().Elem()))
		return c.read(into.Elem(), text, zone)
	case into.Type() == reflect.TypeFor[time.Time]():
		return c.readTime(into, text, zone)
	case into.Kind() == reflect.String && !isText(into.Type()):
		into.SetString(text)
		return nil
	case into.Kind() == reflect.Bool:
		text = strings.NewReplacer("on", "true", "1", "true", "0", "false").Replace(text)
	}
	text = strings.TrimSpace(text)
	_, isNumber := model.Number(model.Plain(into.Interface()))
	if isNumber && (into.Kind() == reflect.Struct || !isText(into.Type())) {
		return readNumber(into, text)
	}
	if isText(into.Type()) {
		quoted, _ := json.Marshal(text)
		text = string(quoted)
	}
	if json.Unmarshal([]byte(text), into.Addr().Interface()) != nil {
		return refusal("invalid.value")
	}
	return nil
}

func readNumber(into reflect.Value, text string) error {
	kind := model.Decimal
	if into.CanInt() || into.CanUint() {
		kind = model.Integer
	}
	number, err := kind.Parse(text)
	if err == nil && json.Unmarshal(fmt.Append(nil, number), into.Addr().Interface()) != nil {
		err = model.ErrRange
	}
	if err != nil {
		return refusal(kind.Message(err))
	}
	return nil
}

func (c cell) readTime(into reflect.Value, text string, zone *time.Location) error {
	for _, layout := range []string{toTheMinute, time.DateOnly, toTheMinute + ":05", time.RFC3339Nano} {
		if t, err := time.ParseInLocation(layout, text, zone); err == nil {
			into.Set(reflect.ValueOf(t))
			return nil
		}
	}
	if c.dateOnly {
		return refusal("invalid.date")
	}
	return refusal("invalid.date_time")
}

func messageOf(err error) string {
	refused, _ := errors.AsType[refusal](err)
	return string(refused)
}
