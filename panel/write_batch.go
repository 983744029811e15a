package panel

import (
	"errors"
	"slices"
	"sync"
)

// Batch is some creates and updates, each with a change of its own.
type Batch struct {
	Writes []BatchWrite
	// Relations are loaded into the records that are updated.
	Relations []string
	// Independent says that no write's Edits need an earlier write to be stored. If no hook or
	// policy could tell the difference either, new records then share their statements.
	Independent bool
}

// BatchWrite updates the record with a key, or with "" creates one. No two of a batch may have the same key.
type BatchWrite struct {
	Key    string
	Change AnyChange
}

// WriteBatch is [Source.Write] for each of a batch, in one transaction. It returns the error of each, which
// has been undone alone. If it fails itself, none was written. The Edits of a write may run twice.
func (s AnySource) WriteBatch(c *Context, batch Batch) (failures []error, err error) {
	defer s.forgetRows(c)
	// The caller speaks for all records.
	defer func(toasts int) { c.toasts = c.toasts[:toasts] }(len(c.toasts))
	b := &batchWriter{AnySource: s, Batch: batch}
	attempt := func(write func(*Context) error) error {
		_, err := c.Transact("", func(c *Context) (string, error) { return "", write(c) })
		return err
	}
	if b.plain(c) {
		// Only a savepoint for each record can tell which of them the database has refused.
		if err = attempt(b.together); !errors.As(err, new(sharedFailure)) || c.Err() != nil {
			return b.failures, err
		}
	}
	err = attempt(func(c *Context) error { return b.each(c, b.alone) })
	return b.failures, err
}

// Rehearse is [AnySource.WriteBatch] that stops each write once it has been validated, so nothing is stored or
// locked, and no hook runs. Outside a transaction the batches run side by side. The errors are in the order of all writes.
func (s AnySource) Rehearse(c *Context, batches ...Batch) (failures []error, err error) {
	writers, errs := make([]*batchWriter, len(batches)), make([]error, len(batches))
	var running sync.WaitGroup
	for i, batch := range batches {
		writers[i] = &batchWriter{AnySource: s, Batch: batch, rehearses: true}
		own := c.aside()
		running.Go(func() { errs[i] = guard(func() error { return writers[i].each(own, rehearse) }) })
		if c.transacting() {
			running.Wait()
		}
	}
	running.Wait()
	for _, w := range writers {
		failures = append(failures, w.failures...)
	}
	return failures, errors.Join(errs...)
}

type batchWriter struct {
	AnySource
	Batch
	rehearses bool
	failures  []error
}

// sharedFailure is an error after which the transaction is of no more use.
type sharedFailure struct{ error }

func (f sharedFailure) Unwrap() error { return f.error }

func (b *batchWriter) plain(c *Context) bool {
	hooked := func(w BatchWrite) bool { return w.Change.BeforeSave != nil || w.Change.AfterSave != nil }
	ruled := func(s *declaredSource) bool { return s.policies[abilities[Create]] != nil }
	return b.Independent && b.nesting == nil && b.position == nil && guardsOf(c, b.model) == nil && !b.model.HasSaveHooks() &&
		!slices.ContainsFunc(b.Writes, hooked) && !slices.ContainsFunc(b.withHome(), ruled)
}

func (b *batchWriter) each(c *Context, write func(c *Context, w *writer, r *row, record any) error) error {
	b.failures = make([]error, len(b.Writes))
	stored, err := b.loadStored(c)
	if err != nil {
		return err
	}
	for i, own := range b.Writes {
		w, record := b.writer(Update, own.Change), stored[own.Key]
		if own.Key == "" {
			w.operation, record = Create, b.model.New()
		}
		switch {
		case !w.Permits(c, w.operation, w.Ability, nil):
			err = ErrForbidden
		case record == nil:
			err = errGone
		default:
			err = guard(func() error { return write(c, w, w.newRow(), record) })
		}
		if b.failures[i] = err; errors.Is(err, ErrForbidden) {
			b.failures[i] = errForbiddenRecord
		}
		if errors.As(err, new(sharedFailure)) || err != nil && (c.Err() != nil || b.model.Dialect.Deadlocked(err)) {
			return err
		}
	}
	return nil
}

func (b *batchWriter) loadStored(c *Context) (map[string]any, error) {
	var keys []string
	for _, w := range b.Writes {
		if w.Key != "" {
			keys = append(keys, w.Key)
		}
	}
	if !b.rehearses {
		if err := prepareGuards(c, b.model); err != nil {
			return nil, err
		}
	}
	if keys == nil {
		return nil, nil
	}
	where, err := b.having(c, keys)
	if err == nil && !b.rehearses {
		err = b.lock(c, where)
	}
	if err != nil {
		return nil, err
	}
	records, err := b.loadSelected(c, Selection{}, keys, where, b.Relations)
	stored := make(map[string]any, len(records))
	for _, record := range records {
		stored[b.model.Key.Of(record)] = record
	}
	return stored, err
}

// rehearse asks the policy about a new record only if no hook would change that first.
func rehearse(c *Context, w *writer, r *row, record any) error {
	steps := []func(*Context, *row) error{w.admit, w.edit}
	if w.BeforeSave == nil {
		steps = append(steps, w.admitNew)
	}
	return r.take(c, record, steps)
}

func (b *batchWriter) alone(c *Context, w *writer, r *row, record any) error {
	_, err := c.Transact("", func(c *Context) (string, error) {
		if w.operation == Create {
			if err := errors.Join(w.makeRoom(c), w.adopt(c, record)); err != nil {
				return "", err
			}
		}
		return w.process(c, r, record)
	})
	return w.explain(c, r, err)
}

// together lets new records share their statements.
func (b *batchWriter) together(c *Context) error {
	inserts, c := writeBehind(c, b.model)
	defer inserts.close()
	err := b.each(c, func(c *Context, w *writer, r *row, record any) error {
		if err := rehearse(c, w, r, record); err != nil {
			return err
		}
		if w.operation == Create && r.children == nil && r.links == nil {
			inserts.add(r.draft)
			return nil
		}
		if err := inserts.catchUp(); err != nil {
			return err
		}
		if err := r.save(c); err != nil {
			return sharedFailure{err}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return inserts.catchUp()
}
