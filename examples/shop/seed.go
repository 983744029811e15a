package shop

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"
)

const (
	day = 24 * time.Hour
	// history is how far back the orders go.
	history = 540 * day
	// batch is small because SQLite binds many values slowly.
	batch = 100
)

// Exists reports whether the database has the shop's tables.
func Exists(db *gorm.DB) bool { return db.Migrator().HasTable(&Order{}) }

// Drop removes the shop's tables and all that is in them.
func Drop(db *gorm.DB) error {
	return db.Migrator().DropTable(append([]any{"post_tags"}, models...)...)
}

// Seed fills empty tables with sample data: a catalogue, a blog, and that many
// orders with their customers, placed up to the start of today. The same arguments
// always give the same records.
func Seed(db *gorm.DB, orders int, today time.Time) error {
	err := db.Transaction(func(tx *gorm.DB) error {
		s := seeder{db: tx, random: rand.New(rand.NewPCG(74, 184)), end: today.UTC().Truncate(day)}
		products, err := s.catalogue()
		if err != nil {
			return err
		}
		if err := s.branches(); err != nil {
			return err
		}
		customers, err := s.customers(max(orders/5, 20))
		if err != nil {
			return err
		}
		if err := s.orders(orders, customers, products); err != nil {
			return err
		}
		if err := s.tiers(); err != nil {
			return err
		}
		if err := s.site(); err != nil {
			return err
		}
		if err := errors.Join(s.menus(), s.guides(), s.folders()); err != nil {
			return err
		}
		if err := s.telemetry(); err != nil {
			return err
		}
		return s.relations(customers, products)
	})
	if err != nil || db.Name() == "mysql" {
		return err
	}
	// Without statistics the planner can choose an index that is far slower.
	return db.Exec("ANALYZE").Error
}

type seeder struct {
	db     *gorm.DB
	random *rand.Rand
	end    time.Time
}

func pick[T any](s *seeder, from []T) T { return from[s.random.IntN(len(from))] }

func (s *seeder) chance(percent int) bool { return s.random.IntN(100) < percent }

// when places the nth of count events in the history, closer together as the shop grows.
func (s *seeder) when(n, count int) time.Time {
	elapsed := math.Pow((float64(n)+s.random.Float64())/float64(count), 0.7)
	return s.end.Add(-time.Duration((1 - elapsed) * float64(history))).Truncate(time.Second)
}

func (s *seeder) catalogue() ([]Product, error) {
	opened := s.end.Add(-history)
	var products []Product
	for _, sample := range sampleRanges {
		category := Category{Name: sample.category, Description: sample.description, Visible: true, CreatedAt: opened, UpdatedAt: opened}
		if err := s.db.Create(&category).Error; err != nil {
			return nil, err
		}
		for _, good := range sample.goods {
			for _, line := range sampleLines {
				products = append(products, Product{
					Name:        line.name + " " + good.name,
					SKU:         new(fmt.Sprintf("%s-%03d", strings.ToUpper(sample.category[:3]), len(products)+1)),
					CategoryID:  &category.ID,
					Price:       decimal.New(int64(good.price*(80+s.random.IntN(50))/100)*100+pick(s, []int64{0, 50, 90}), -2),
					Stock:       s.random.IntN(140),
					ReleasedOn:  new(opened.AddDate(0, 0, -s.random.IntN(700))),
					Description: fmt.Sprintf("The %s of our %s line, made of %s.", strings.ToLower(good.name), line.name, strings.ToLower(line.material)),
					Specs:       map[string]any{"material": line.material, "weight": float64(good.weight*10+s.random.IntN(10)) / 10},
					CreatedAt:   opened,
					UpdatedAt:   opened,

					Specifications: sampleSpecifications(good, line.material),
				})
			}
		}
	}
	if err := s.db.CreateInBatches(products, batch).Error; err != nil {
		return nil, err
	}
	// GORM's Create would have replaced false with the column's default.
	return products, s.db.Model(&Product{}).Where("stock < 15").UpdateColumn("active", false).Error
}

// customers returns the ids of the new customers, oldest first.
func (s *seeder) customers(count int) ([]uint, error) {
	ids := make([]uint, 0, count)
	for len(ids) < count {
		customers := make([]Customer, min(batch, count-len(ids)))
		for i := range customers {
			customers[i] = s.customer(len(ids)+i, count)
		}
		if err := s.db.Create(customers).Error; err != nil {
			return nil, err
		}
		for _, customer := range customers {
			ids = append(ids, customer.ID)
		}
	}
	return ids, nil
}

var plainLetters = strings.NewReplacer("á", "a", "é", "e", "ê", "e", "ë", "e", "í", "i", "ö", "o")

func (s *seeder) customer(n, count int) Customer {
	// The lists' lengths share no factor, so names repeat only after all pairs.
	first, last := sampleFirstNames[n*7%len(sampleFirstNames)], sampleLastNames[n*11%len(sampleLastNames)]
	place := pick(s, places)
	c := Customer{Name: first + " " + last, PostalCode: place.postalCode, City: place.city, Region: place.region, Country: place.country, Newsletter: s.chance(40)}
	// A customer joins before their first order, and the early ones long before.
	c.CreatedAt = s.when(n, count).Add(-history/time.Duration(count) - 30*day/time.Duration(count)*time.Duration(count-n)).Truncate(time.Second)
	c.UpdatedAt = c.CreatedAt
	if s.chance(92) {
		c.Email = new(fmt.Sprintf("%s%d@example.com", plainLetters.Replace(strings.ToLower(first[:1]+last)), n+1))
	}
	if s.chance(60) {
		c.Phone = fmt.Sprintf("+1 202 555 01%02d", n%100) // The range that is reserved for fiction.
		c.Birthday = new(time.Date(1955+s.random.IntN(50), 1, 1+s.random.IntN(365), 0, 0, 0, 0, time.UTC))
	}
	return c
}

func (s *seeder) orders(count int, customers []uint, products []Product) error {
	for done := 0; done < count; done += batch {
		orders := make([]Order, min(batch, count-done))
		items := make([][]OrderItem, len(orders))
		for i := range orders {
			// Only a customer who has joined by then can order.
			joined := customers[:1+(done+i)*len(customers)/count]
			orders[i], items[i] = s.order(done+i, count, pick(s, joined), products)
		}
		if err := s.db.Omit("Customer").Create(orders).Error; err != nil {
			return err
		}
		var all []OrderItem
		for i, order := range orders {
			for _, item := range items[i] {
				item.OrderID = order.ID
				all = append(all, item)
			}
		}
		if err := s.db.Create(all).Error; err != nil {
			return err
		}
	}
	return nil
}

func (s *seeder) order(n, count int, customer uint, products []Product) (Order, []OrderItem) {
	placed := s.when(n, count)
	order := Order{Number: fmt.Sprintf("SO-%d", 10001+n), CustomerID: customer, Status: Delivered, CreatedAt: placed, UpdatedAt: placed}
	switch age := s.end.Sub(placed); {
	case s.chance(6):
		order.Status = Cancelled
	case age < 14*day:
		order.Status = pick(s, []Status{New, New, Paid, Paid, Shipped, Delivered})
	case age < 45*day:
		order.Status = pick(s, []Status{New, Paid, Shipped, Shipped, Delivered, Delivered})
	}
	if order.Status != New && order.Status != Cancelled {
		order.PaidAt = new(placed.Add(time.Duration(2+s.random.IntN(40)) * time.Minute).Truncate(time.Minute))
	}
	if s.chance(12) {
		order.Notes = pick(s, sampleNotes)
	}
	items, first := make([]OrderItem, pick(s, []int{1, 1, 1, 2, 2, 3})), s.random.IntN(len(products))
	for i := range items {
		product := products[(first+i*13)%len(products)]
		items[i] = OrderItem{ProductID: product.ID, Quantity: pick(s, []int{1, 1, 1, 1, 2, 2, 4}), UnitPrice: product.Price, Position: i + 1}
		order.Total = order.Total.Add(product.Price.Mul(decimal.NewFromInt(int64(items[i].Quantity))))
	}
	return order, items
}
