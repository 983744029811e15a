package signal_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/tungsten-panel/tungsten/panel/database"
	"github.com/tungsten-panel/tungsten/signal"
)

func ExampleNewComputed() {
	ctx := context.Background()
	quantity := signal.NewValue(2)
	total := signal.NewComputed(func(ctx context.Context) (int, error) {
		n, err := quantity.Get(ctx)
		return n * 40, err
	})
	fmt.Println(total.Get(ctx))
	quantity.Update(func(n int) int { return n + 1 })
	fmt.Println(total.Get(ctx))
	// Output:
	// 80 <nil>
	// 120 <nil>
}

func ExampleQuery_Subscribe() {
	db, err := database.Open("sqlite::memory:")
	if err != nil {
		log.Fatal(err)
	}
	if err := errors.Join(signal.Attach(db), db.AutoMigrate(&Note{})); err != nil {
		log.Fatal(err)
	}
	counts := make(chan int)
	stop := signal.NewQuery[Note](db).Subscribe(context.Background(), func(notes *signal.Result[Note], err error) {
		if err == nil {
			counts <- notes.Count()
		}
	})
	fmt.Println("notes:", <-counts)
	db.Create(&Note{Text: "Call back"})
	fmt.Println("notes:", <-counts)
	stop()
	_ = database.Close(db)
	// Output:
	// notes: 0
	// notes: 1
}
