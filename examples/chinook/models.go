package main

import (
	"time"

	"github.com/shopspring/decimal"
)

// Artist made albums.
type Artist struct {
	ID   int
	Name *string `gorm:"size:120"`
}

// Album holds tracks.
type Album struct {
	ID       int
	Title    string `gorm:"size:160;not null"`
	ArtistID int    `gorm:"not null"`
	Artist   Artist
}

// Genre is a kind of music.
type Genre struct {
	ID   int
	Name *string `gorm:"size:120"`
}

// MediaType is a kind of file.
type MediaType struct {
	ID   int
	Name *string `gorm:"size:120"`
}

// Track is one song or video for sale.
type Track struct {
	ID           int
	Name         string `gorm:"size:200;not null"`
	AlbumID      *int
	Album        *Album
	MediaTypeID  int `gorm:"not null"`
	MediaType    MediaType
	GenreID      *int
	Genre        *Genre
	Composer     *string `gorm:"size:220"`
	Milliseconds int     `gorm:"not null"`
	Bytes        *int
	UnitPrice    decimal.Decimal `gorm:"type:numeric(10,2);not null"`
}

// Playlist is a named list of tracks.
type Playlist struct {
	ID     int
	Name   *string `gorm:"size:120"`
	Tracks []Track `gorm:"many2many:PlaylistTrack;joinForeignKey:PlaylistID;joinReferences:TrackID"`
}

// PlaylistTrack puts a track on a playlist. Its key is both of theirs.
type PlaylistTrack struct {
	PlaylistID int `gorm:"primaryKey;autoIncrement:false"`
	Playlist   Playlist
	TrackID    int `gorm:"primaryKey;autoIncrement:false"`
	Track      Track
}

// Contact is the part that customers and employees share.
type Contact struct {
	Address    *string `gorm:"size:70"`
	City       *string `gorm:"size:40"`
	State      *string `gorm:"size:40"`
	Country    *string `gorm:"size:40"`
	PostalCode *string `gorm:"size:10"`
	Phone      *string `gorm:"size:24"`
	Fax        *string `gorm:"size:24"`
}

// Employee works for the store.
type Employee struct {
	ID        int
	FirstName string  `gorm:"size:20;not null"`
	LastName  string  `gorm:"size:20;not null"`
	Title     *string `gorm:"size:30"`
	ReportsTo *int
	Manager   *Employee `gorm:"foreignKey:ReportsTo"`
	Email     *string   `gorm:"size:60"`
	// The columns hold midnights. The tags make them days, the same in every time zone.
	BirthDate *time.Time `gorm:"type:date"`
	HireDate  *time.Time `gorm:"type:date"`
	Contact
}

// Customer buys tracks.
type Customer struct {
	ID        int
	FirstName string  `gorm:"size:40;not null"`
	LastName  string  `gorm:"size:20;not null"`
	Company   *string `gorm:"size:80"`
	Email     string  `gorm:"size:60;not null"`
	Contact
	SupportRepID *int
	SupportRep   *Employee
}

// Invoice is one purchase.
type Invoice struct {
	ID                int
	CustomerID        int `gorm:"not null"`
	Customer          Customer
	InvoiceDate       time.Time       `gorm:"not null"`
	BillingAddress    *string         `gorm:"size:70"`
	BillingCity       *string         `gorm:"size:40"`
	BillingState      *string         `gorm:"size:40"`
	BillingCountry    *string         `gorm:"size:40"`
	BillingPostalCode *string         `gorm:"size:10"`
	Total             decimal.Decimal `gorm:"type:numeric(10,2);not null"`
}

// InvoiceLine is one track on an invoice.
type InvoiceLine struct {
	ID        int
	InvoiceID int `gorm:"not null"`
	Invoice   Invoice
	TrackID   int `gorm:"not null"`
	Track     Track
	UnitPrice decimal.Decimal `gorm:"type:numeric(10,2);not null"`
	Quantity  int             `gorm:"not null"`
}
