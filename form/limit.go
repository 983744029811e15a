package form

import "github.com/tungsten-panel/tungsten/panel"

// limit is a setting that restricts a field's value, and may depend on the record.
// stored asks what it is for the record as it is stored.
type limit[V any] func(p *part, stored bool) V

func fixedLimit[V any](value V) limit[V] { return func(*part, bool) V { return value } }

func askedLimit[V any](fn func(c *panel.Context) V) limit[V] {
	return func(p *part, stored bool) V { return fn(p.context(stored)) }
}

// limited makes a rule of a check against limits. A value that the user has left alone
// is refused only if their other input has moved a limit past it.
func limited(check func(in *input, stored bool) error) rule {
	return func(in *input) error {
		err := check(in, false)
		if err != nil && !in.writes && !in.part.isNew() && check(in, true) != nil {
			return nil
		}
		return err
	}
}
