package hierarchy

import (
	"fmt"
	"reflect"
)

// inside returns pointers to the records that a record of a Nested shape holds.
func (s *Shape) inside(record any) (children []any) {
	list, err := reflect.ValueOf(record).Elem().FieldByIndexErr(s.Nested)
	if err != nil {
		return nil
	}
	for _, child := range list.Seq2() {
		if child.Kind() != reflect.Pointer {
			child = child.Addr()
		}
		if !child.IsNil() {
			children = append(children, child.Interface())
		}
	}
	return children
}

// Flatten lists the records of a Nested shape, each before its children.
func (s *Shape) Flatten(roots []any) (all []any, _ error) {
	seen := map[string]bool{}
	var add func(records []any) error
	add = func(records []any) error {
		for _, record := range records {
			key := s.KeyOf(record)
			if seen[key] {
				return fmt.Errorf("tree: the nested records hold the %s %q twice", s.Key[0].Name, s.Key.Readable(record))
			}
			seen[key], all = true, append(all, record)
			if err := add(s.inside(record)); err != nil {
				return err
			}
		}
		return nil
	}
	err := add(roots)
	return all, err
}
