package live

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/region"
)

// drawing is a component's element, ready to be written.
type drawing struct {
	tag        string
	attributes templ.OrderedAttributes
	watch      region.Watch
	html       []byte
}

// briefing tells the browser's script what it cannot see in the markup.
type briefing struct {
	effects
	// Inputs holds what each input's control should show.
	Inputs  map[string][]string `json:"inputs,omitempty"`
	Params  []paramBriefing     `json:"params,omitempty"`
	Listens []string            `json:"listens,omitempty"`
	Model   json.RawMessage     `json:"model,omitempty"`
	Lazy    bool                `json:"lazy,omitempty"`
}

type paramBriefing struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
	Push   bool     `json:"push,omitempty"`
}

// first is the component as a page or a parent first has it. placeholder, if there
// is one, stands for the view, and extra holds the attributes that a parent gives.
func (in *instance) first(placeholder templ.Component, extra templ.OrderedAttributes) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		drawn, err := in.draw("", placeholder, append(extra, templ.OrderedAttributes{
			{Key: "data-tg-address", Value: in.address(in.c)}, {Key: "data-tg-csrf", Value: in.c.CSRFToken()},
		}...))
		if err != nil {
			return err
		}
		return drawn.Render(ctx, w)
	})
}

func (in *instance) draw(known string, placeholder templ.Component, extra templ.OrderedAttributes) (*drawing, error) {
	d, before := &drawing{tag: in.tag}, in.reads()
	err := attempt(func() (err error) {
		view := placeholder
		if view == nil {
			view = in.component.View(in.c)
		}
		frame := region.Frame{ID: in.state.ID, Known: known}
		d.html, d.watch.Digest, err = frame.Render(context.WithoutCancel(in.c), view)
		return err
	})
	if err != nil {
		return nil, err
	}
	if (in.follows || in.reads() > before) && !in.static {
		d.watch.Address, d.watch.Cost = in.address(in.c), time.Since(in.started)
	}
	brief, err := in.briefing()
	if err != nil {
		return nil, err
	}
	state, err := in.signedState()
	own := templ.OrderedAttributes{{Key: "data-tg-state", Value: state}, {Key: "data-tg-briefing", Value: brief}}
	d.attributes = slices.Concat(in.identity(), own, extra, d.watch.Items())
	return d, err
}

func (in *instance) identity() templ.OrderedAttributes {
	return templ.OrderedAttributes{{Key: "id", Value: in.state.ID}, {Key: "data-tg-component", Value: in.name}}
}

func (in *instance) briefing() (string, error) {
	b := briefing{effects: in.effects, Lazy: in.state.Lazy}
	for _, i := range in.inputs {
		put(&b.Inputs, i.name, in.shown(i).Texts)
	}
	for _, p := range in.params {
		b.Params = append(b.Params, paramBriefing{p.name, p.values(in.c), p.push})
	}
	for _, l := range in.listeners {
		b.Listens = append(b.Listens, l.name)
	}
	if in.model != nil {
		values, err := in.save([]field{*in.model})
		if err != nil {
			return "", err
		}
		b.Model = values[in.model.name]
	}
	document, err := json.Marshal(&b)
	return string(document), err
}

// Render implements templ.Component.
func (d *drawing) Render(_ context.Context, w io.Writer) error {
	tag := templ.GetBuffer()
	defer templ.ReleaseBuffer(tag)
	write := func(texts ...string) {
		for _, text := range texts {
			tag.WriteString(text)
		}
	}
	write("<", d.tag)
	for _, attribute := range d.attributes {
		value, isText := attribute.Value.(string)
		if !isText {
			value = fmt.Sprint(attribute.Value)
		}
		write(" ", attribute.Key, `="`, templ.EscapeString(value), `"`)
	}
	write(">")
	tag.Write(d.html)
	write("</", d.tag, ">")
	_, err := w.Write(tag.Bytes())
	return err
}
