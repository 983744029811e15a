package main

import (
	"fmt"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/tree"
)

// resources declares three tables and one form. The rest is derived.
func resources() []panel.Plugin {
	return []panel.Plugin{
		dashboard(),
		resource.New[Invoice]().Group("Sales").Icon("document-text").Table(invoiceTable).Form(invoiceForm),
		resource.New[InvoiceLine]().Group("Sales").Icon("queue-list"),
		resource.New[Customer]().Group("Sales").Icon("users").Table(customerTable),
		resource.New[Employee]().Group("Sales").Icon("identification").Tree(employeeTree),
		resource.New[Track]().Group("Music").Icon("musical-note").Table(trackTable),
		resource.New[Album]().Group("Music").Icon("square-3-stack-3d"),
		resource.New[Artist]().Group("Music").Icon("microphone"),
		resource.New[Genre]().Group("Music").Icon("tag"),
		resource.New[MediaType]().Group("Music").Icon("film"),
		resource.New[Playlist]().Group("Music").Icon("list-bullet").
			Relations(func(r *resource.Relations[Playlist], p *Playlist) { resource.Relation[Track](r, &p.Tracks) }),
		resource.New[PlaylistTrack]().Group("Music").Icon("link"),
	}
}

func invoiceTable(t *table.Table[Invoice], i *Invoice) {
	t.Text(&i.ID).Label("Invoice").Sortable()
	t.Text(&i.Customer).Searchable().Sortable()
	t.Date(&i.InvoiceDate).Label("Date").Sortable()
	t.Text(&i.BillingCity).Label("City").Searchable().Sortable()
	t.Text(&i.BillingCountry).Label("Country").Searchable().Sortable()
	t.Text(&i.BillingPostalCode).Label("Postal code")
	t.Money(&i.Total, "USD").Sortable().Summarize(table.Sum)
	t.SelectFilter(&i.BillingCountry)
	t.DateFilter(&i.InvoiceDate)
}

func invoiceForm(f *form.Form[Invoice], i *Invoice) {
	f.Select(&i.Customer).Searchable().Required()
	f.Date(&i.InvoiceDate).Required()
	f.Text(&i.BillingAddress).FullWidth()
	f.Text(&i.BillingCity)
	f.Text(&i.BillingState)
	f.Text(&i.BillingCountry)
	f.Text(&i.BillingPostalCode)
	f.Money(&i.Total, "USD").Required().Min(0)
}

func customerTable(t *table.Table[Customer], c *Customer) {
	t.Text(&c.FirstName).Searchable().Sortable()
	t.Text(&c.LastName).Searchable().Sortable()
	t.Text(&c.Email)
	t.Text(&c.Country).Sortable()
	t.Text(&c.SupportRep).Sortable()
	t.SelectFilter(&c.Country)
	t.SelectFilter(&c.SupportRep)
}

// employeeTree goes by the model's one relation to itself, which is the manager.
func employeeTree(t *tree.Tree[Employee], e *Employee) {
	t.Description(&e.Title)
	t.OpenDepth(3)
}

func trackTable(t *table.Table[Track], track *Track) {
	t.Text(&track.Name).Searchable().Sortable()
	t.Text(&track.Album.Artist.Name).Label("Artist").Sortable()
	t.Badge(&track.Genre.Name).Label("Genre").Sortable()
	t.Text(&track.Milliseconds).Label("Length").Sortable().Format(func(c *panel.Context) string {
		track := t.Record(c)
		seconds := track.Milliseconds / 1000
		return fmt.Sprintf("%d:%02d", seconds/60, seconds%60)
	})
	t.Money(&track.UnitPrice, "USD").Label("Price").Sortable()
	t.TabsBy(&track.Genre)
	t.SelectFilter(&track.Album).Searchable()
	t.SelectFilter(&track.Genre)
	t.SelectFilter(&track.MediaType)
	t.PerPage(25, 50, 100)
}
