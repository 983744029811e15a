package panel

import (
	"context"
	"slices"
	"sync"
)

// Queue decides when and where jobs run. All else about a job is kept in Tungsten's tables, so a
// queue may lose a job or deliver it twice: the panel adds again what is due, and runs each once.
//
// The interface will gain no method.
type Queue interface {
	// Add asks for the job with an ID to be run. It may be called before Work.
	Add(ctx context.Context, id string) error
	// Work calls run for each job that is added, until ctx ends, and returns when those calls have.
	// It gives run a context that ends with ctx.
	Work(ctx context.Context, run func(ctx context.Context, id string)) error
}

// localQueue runs jobs in this process, in the order in which they came.
type localQueue struct {
	workers int
	added   chan struct{}

	mu  sync.Mutex
	ids []string
}

func newLocalQueue(workers int) *localQueue {
	return &localQueue{workers: workers, added: make(chan struct{}, workers)}
}

func (q *localQueue) Add(_ context.Context, id string) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	if !slices.Contains(q.ids, id) {
		q.ids = append(q.ids, id)
	}
	select {
	case q.added <- struct{}{}:
	default: // Each worker will look anyway.
	}
	return nil
}

func (q *localQueue) next() (id string, found bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if found = len(q.ids) > 0; found {
		id, q.ids = q.ids[0], q.ids[1:]
	}
	return id, found
}

func (q *localQueue) Work(ctx context.Context, run func(ctx context.Context, id string)) error {
	var workers sync.WaitGroup
	for range q.workers {
		workers.Go(func() {
			for ctx.Err() == nil {
				if id, found := q.next(); found {
					run(ctx, id)
					continue
				}
				select {
				case <-q.added:
				case <-ctx.Done():
				}
			}
		})
	}
	workers.Wait()
	return nil
}
