package signal

import (
	"context"
	"encoding/json"
	"slices"
	"sync"
)

// Value is a Signal that holds whatever it was last given. The zero Value holds
// T's zero value. Treat what it holds as read-only: replace a slice or a map
// instead of changing it.
type Value[T any] struct {
	once sync.Once
	node node
	// writing makes an Update one step.
	writing sync.Mutex
}

// NewValue returns a Value that holds initial.
func NewValue[T any](initial T, options ...Option) *Value[T] {
	v := &Value[T]{}
	v.once.Do(func() { v.start(initial, options) })
	return v
}

func (v *Value[T]) start(initial T, options []Option) {
	v.node.kind, v.node.options = KindValue, slices.Clone(options)
	v.node.current = &record{value: initial, version: versions.Add(1)}
}

func (v *Value[T]) ready() *node {
	v.once.Do(func() { v.start(*new(T), nil) })
	return &v.node
}

// Get implements [Signal]. Its error is always nil.
func (v *Value[T]) Get(ctx context.Context) (T, error) { return get[T](ctx, v.ready()) }

// Subscribe implements [Signal].
func (v *Value[T]) Subscribe(ctx context.Context, fn func(T, error)) (stop func()) {
	return subscribe(ctx, v.ready(), fn)
}

// Label implements [Signal].
func (v *Value[T]) Label() string { return v.ready().label() }

// Peek returns the value without making anything depend on it.
func (v *Value[T]) Peek() T {
	value, _ := v.ready().latest().value.(T)
	return value
}

// Set replaces the value. An equal one changes nothing and tells nobody.
func (v *Value[T]) Set(value T) { v.Update(func(T) T { return value }) }

// Update replaces the value with what change makes of it, with no other write between.
func (v *Value[T]) Update(change func(T) T) {
	v.writing.Lock()
	defer v.writing.Unlock()
	old := v.Peek()
	value := change(old)
	if equal(old, value) {
		return
	}
	n := v.ready()
	n.mu.Lock()
	defer n.mu.Unlock()
	n.current = &record{value: value, version: versions.Add(1)}
	n.runs++
	n.wake()
}

// MarshalJSON writes what the Value holds.
func (v *Value[T]) MarshalJSON() ([]byte, error) { return json.Marshal(v.Peek()) }

// UnmarshalJSON sets the Value.
func (v *Value[T]) UnmarshalJSON(document []byte) error {
	var value T
	err := json.Unmarshal(document, &value)
	if err == nil {
		v.Set(value)
	}
	return err
}
