package resource_test

import (
	"fmt"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
)

func ExampleNew() {
	type StaffMember struct {
		ID           uint
		Name         string
		Email        string
		PasswordHash string
	}
	staff := resource.New[StaffMember]()

	list := testpanel.Visit(staff, StaffMember{Name: "Kim", Email: "kim@example.com", PasswordHash: "never shown"}).Get("/admin/staff-members")
	fmt.Println(list.Text("h1"), list.Rows())
	// Output: Staff members [[Kim kim@example.com]]
}

func ExampleResource_Scope() {
	type Order struct {
		ID       uint
		Number   string
		Archived bool
	}
	orders := resource.New[Order]().Scope(func(_ *panel.Context, query *gorm.DB) *gorm.DB {
		return query.Where("archived = ?", false)
	})

	browser := testpanel.Visit(orders, Order{ID: 1, Number: "A-1"}, Order{ID: 2, Number: "A-2", Archived: true})
	fmt.Println(browser.Get("/admin/orders/export.csv").CSV())
	fmt.Println(browser.Get("/admin/orders/2").Status)
	// Output:
	// [[ID Number Archived] [1 A-1 FALSE]]
	// 404
}
