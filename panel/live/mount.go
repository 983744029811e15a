package live

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Child is a component in a page or in another component's view. It is a templ.Component.
type Child struct {
	typ         reflect.Type
	key         string
	setup       func(Component)
	placeholder templ.Component
	binding     *Binding
}

// Mount puts the component T in a view. setup, which may be nil, sets its properties.
//
// key tells it from others of its type in the same view, as a record's key does.
// It keeps its state for as long as its parent draws it with that key, and starts
// anew under another. A user whom its definition does not allow gets nothing.
func Mount[T any, P pointer[T]](key string, setup func(component *T)) Child {
	return Child{typ: reflect.TypeFor[T](), key: key, setup: func(component Component) {
		if own, ok := component.(P); ok && setup != nil {
			setup(own)
		}
	}}
}

// Lazy shows placeholder, or a skeleton if that is nil, and mounts the component
// only once that is about to scroll into view.
func (c Child) Lazy(placeholder templ.Component) Child {
	if c.placeholder = placeholder; placeholder == nil {
		c.placeholder = themes.Skeleton(3)
	}
	return c
}

// Bind ties the component's [Declaration.Model] to an input of its parent.
func (c Child) Bind(binding Binding) Child {
	c.binding = &binding
	return c
}

// identify gives a component the same id each time that its parent draws it.
func identify(parent, name, key string) string {
	sum := sha256.Sum256([]byte(parent + " " + name + " " + key))
	return "c" + hex.EncodeToString(sum[:6])
}

// Render implements templ.Component.
func (c Child) Render(ctx context.Context, w io.Writer) error {
	request, frame := panel.From(ctx), region.Of(ctx)
	if request == nil || frame == nil {
		return fmt.Errorf("live: %s can be mounted only in the body of a panel.Page or in a component", c.typ)
	}
	d, _ := request.Provided(definitionKey{c.typ}).(*definition)
	switch {
	case d == nil:
		return fmt.Errorf("live: %s is mounted but not defined; give live.New[%s]() to panel.New", c.typ, c.typ.Name())
	case request.OnSite() && !d.public:
		return fmt.Errorf("live: %s is mounted on the public site, so it must be Public", c.typ)
	case !d.allows(request):
		return nil
	}
	in := d.instance(request)
	if in.state.ID = identify(frame.ID, d.name, c.key); !frame.Claim(in.state.ID) {
		return fmt.Errorf("live: a view mounts %s twice with the key %q", c.typ, c.key)
	}
	c.setup(in.component)
	given, err := c.given(in)
	if err != nil {
		return err
	}
	// A parent that is drawn again only passes on the props. The child has its own state.
	var standIn strings.Builder
	if err := (&drawing{tag: in.tag, attributes: append(in.identity(), given...)}).Render(ctx, &standIn); err != nil {
		return err
	}
	if frame.Knows(in.state.ID) {
		_, err := io.WriteString(w, standIn.String())
		return err
	}
	in.readURL()
	if in.state.Lazy = c.placeholder != nil; !in.state.Lazy {
		if err := in.start(true); err != nil || request.Redirected() {
			return err
		}
	}
	return region.Apart(ctx, w, standIn.String(), in.first(c.placeholder, given))
}

// given returns the attributes by which the parent hands down its props.
func (c Child) given(in *instance) (templ.OrderedAttributes, error) {
	given := templ.OrderedAttributes{{Key: "data-tg-key", Value: c.key}}
	if c.binding != nil {
		value, err := json.Marshal(c.binding.input.cell.get().Interface())
		if err != nil || in.model == nil || in.load([]field{*in.model}, map[string]json.RawMessage{in.model.name: value}) != nil {
			return nil, fmt.Errorf("live: %s has no Model that can hold the input %s", c.typ, c.binding.Name)
		}
		given = append(given, attribute("data-tg-model", c.binding.binding)...)
	}
	if len(in.props) == 0 {
		return given, nil
	}
	props, err := in.save(in.props)
	if err != nil {
		return nil, err
	}
	signed, err := in.c.Sign(in.propsPurpose(), props)
	return append(given, templ.KV[string, any]("data-tg-props", signed)), err
}
