package resource_test

import (
	"context"
	"fmt"
	"log"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/storage"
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

	list := visit(staff, StaffMember{Name: "Kim", Email: "kim@example.com", PasswordHash: "never shown"}).Get("/admin/staff-members")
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

	browser := visit(orders, Order{ID: 1, Number: "A-1"}, Order{ID: 2, Number: "A-2", Archived: true})
	fmt.Println(browser.Get("/admin/orders/export.csv").CSV())
	fmt.Println(browser.Get("/admin/orders/2").Status)
	// Output:
	// [[ID Number Archived] [1 A-1 FALSE]]
	// 404
}

// visit serves a resource over a table of records, and signs an administrator in.
func visit[T any](declared *resource.Resource[T], records ...T) *testpanel.Client {
	db := testdb.Open(example{}, "sqlite::memory:")
	testdb.Must(example{}, db.AutoMigrate(new(T)))
	testdb.Must(example{}, db.Create(records).Error)
	return testpanel.Start(example{}, db, panel.Config{Storage: storage.Folder("uploads")}, declared).Admin()
}

// example stands in for the test that an example lacks.
type example struct{ testing.TB }

func (example) Helper()                           {}
func (example) Cleanup(func())                    {}
func (example) Context() context.Context          { return context.Background() }
func (example) Fatal(args ...any)                 { log.Panic(args...) }
func (example) Fatalf(format string, args ...any) { log.Panicf(format, args...) }
