package access_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/panel/database"
	"github.com/tungsten-panel/tungsten/plugins/auth"
)

func Example() {
	db, err := database.Open("sqlite::memory:")
	if err != nil {
		log.Fatal(err)
	}
	p, err := panel.New(db, panel.Config{Auth: auth.Passwords()})
	if err != nil {
		log.Fatal(err)
	}

	const userID = "7"
	rules := p.Access()
	if err := errors.Join(rules.Grant("editor", "orders", access.View, access.Update), rules.Assign(userID, "editor")); err != nil {
		log.Fatal(err)
	}
	fmt.Println("update orders:", rules.Allows(userID, access.Update, "orders"))
	fmt.Println("delete orders:", rules.Allows(userID, access.Delete, "orders"))
	fmt.Println("view customers:", rules.Allows(userID, access.View, "customers"))
	// Output:
	// update orders: true
	// delete orders: false
	// view customers: false
}
