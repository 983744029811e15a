package auth_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/panel/database"
	"github.com/tungsten-panel/tungsten/plugins/auth"
)

func ExampleAccounts_Create() {
	db, err := database.Open("sqlite::memory:")
	if err != nil {
		log.Fatal(err)
	}
	accounts := auth.Passwords().SessionLifetime(12 * time.Hour)
	p, err := panel.New(db, panel.Config{Auth: accounts})
	if err != nil {
		log.Fatal(err)
	}

	kim := auth.Account{Email: "Kim@example.com", Password: "a long secret", Roles: []string{access.Administrator}}
	user, err := accounts.Create(context.Background(), kim)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(user.Email, "may delete orders:", p.Access().Allows(user.ID, access.Delete, "orders"))

	_, err = accounts.Create(context.Background(), kim)
	fmt.Println(err)
	// Output:
	// kim@example.com may delete orders: true
	// Email is already taken.
}
