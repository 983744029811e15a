package panel

import (
	"sync"

	"github.com/tungsten-panel/tungsten/internal/model"
)

// behind inserts the new records of a batch in a goroutine of its own, while the next are validated.
// A transaction takes one statement at a time, so [Context.DB] waits until it has caught up.
type behind struct {
	// held wait for enough others to fill a statement.
	held    []*model.Draft
	each    int
	queue   chan []*model.Draft
	pending sync.WaitGroup
	ended   chan struct{}
	// failure can be read when nothing is pending.
	failure error
}

// writeBehind returns one for the transaction of c, and the Context to use until it has been closed.
func writeBehind(c *Context, m *model.Model) (*behind, *Context) {
	const ahead = 32
	b := &behind{each: m.RowsPerInsert(), queue: make(chan []*model.Draft, ahead), ended: make(chan struct{})}
	inserter := model.NewInserter(c.DB())
	go func() {
		defer close(b.ended)
		defer inserter.Close()
		for drafts := range b.queue {
			if b.failure == nil {
				b.failure = guard(func() error { return inserter.Insert(drafts) })
			}
			b.pending.Done()
		}
	}()
	waiting := c.With(c.Context)
	waiting.behind = &b.pending
	return b, waiting
}

func (b *behind) add(draft *model.Draft) {
	if b.held = append(b.held, draft); len(b.held) == b.each {
		b.send()
	}
}

func (b *behind) send() {
	if b.held != nil {
		b.pending.Add(1)
		b.queue <- b.held
		b.held = nil
	}
}

// catchUp returns once all that was added has been inserted.
func (b *behind) catchUp() error {
	b.send()
	if b.pending.Wait(); b.failure != nil {
		return sharedFailure{b.failure}
	}
	return nil
}

func (b *behind) close() {
	close(b.queue)
	<-b.ended
}
