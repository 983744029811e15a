package panel

import (
	"context"
	"net/url"
	"slices"
)

// A modal that a form has opened posts to that form's address, and carries the form's own
// input in a hidden field. So the server has both, and keeps neither between requests.
const beneathField = "_beneath"

// layer is one form of such a stack.
type layer struct {
	form url.Values
	// beneath holds the encoded posts of the forms below.
	beneath []string
}

type layerKey struct{}

// Form returns the posted fields. It is nil if the request is not a post.
func (c *Context) Form() url.Values {
	if own, ok := c.Value(layerKey{}).(layer); ok {
		return own.form
	}
	return c.form
}

// Posting returns the same request with other posted fields, as a job needs that acts on its request's form.
func (c *Context) Posting(form url.Values) *Context {
	return c.With(context.WithValue(c.Context, layerKey{}, layer{form: form}))
}

// unstack makes the lowest form the request's own.
func (c *Context) unstack() {
	if !c.form.Has(beneathField) {
		return
	}
	var forms []url.Values
	for _, encoded := range c.form[beneathField] {
		form, _ := url.ParseQuery(encoded) // What can be read counts, as in any post.
		forms = append(forms, form)
	}
	c.form.Del(beneathField)
	forms = append(forms, c.form)
	c.form, c.above = forms[0], forms[1:]
}

// Above returns the request as a modal over the posted form sees it: its Form is the
// modal's, or nil if that is only now being opened. The modal must post carry, in which
// own is what the form beneath will get back.
func (c *Context) Above(own url.Values) (modal *Context, carry url.Values) {
	below, _ := c.Value(layerKey{}).(layer)
	next := layer{beneath: append(slices.Clip(below.beneath), own.Encode())}
	if depth := len(below.beneath); depth < len(c.above) {
		next.form = c.above[depth]
	}
	return c.With(context.WithValue(c.Context, layerKey{}, next)), url.Values{beneathField: next.beneath}
}
