// Package erase takes the model's type out of a programmer's functions, so that the code
// which calls them is compiled once and not for each model.
package erase

// As returns a record as a pointer to its model. No record is a nil one.
func As[T any](record any) *T {
	typed, _ := record.(*T)
	return typed
}

// Record undoes As.
func Record[T any](record *T) any {
	if record == nil {
		return nil
	}
	return record
}

// Func returns a function of a request and any record. It returns nil for nil.
func Func[C, T, V any](fn func(C, *T) V) func(C, any) V {
	if fn == nil {
		return nil
	}
	return func(c C, record any) V { return fn(c, As[T](record)) }
}

// Pure is Func for a function of the record alone.
func Pure[T, V any](fn func(*T) V) func(any) V {
	if fn == nil {
		return nil
	}
	return func(record any) V { return fn(As[T](record)) }
}
