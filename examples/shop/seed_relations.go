package shop

import (
	"errors"
	"fmt"
	"time"
)

// relations gives products their tags, posts their likes, and some customers a card and a remark.
func (s *seeder) relations(customers []uint, products []Product) error {
	var tags []Tag
	var posts []Post
	if err := errors.Join(s.db.Order("id").Find(&tags).Error, s.db.Where("published_at IS NOT NULL").Order("id").Find(&posts).Error); err != nil {
		return err
	}
	var links []ProductTag
	for i, product := range products {
		for n := range 2 + i%2 {
			links = append(links, ProductTag{ProductID: product.ID, TagID: tags[(i+2*n)%len(tags)].ID, Featured: s.chance(25), Position: n + 1})
		}
	}
	var likes []Like
	for i, post := range posts {
		for range i % 3 * (1 + s.random.IntN(3)) {
			liked := post.PublishedAt.Add(time.Duration(s.random.Int64N(int64(s.end.Sub(*post.PublishedAt))))).Truncate(time.Second)
			likes = append(likes, Like{PostID: post.ID, Name: pick(s, sampleFirstNames) + " " + pick(s, sampleLastNames), CreatedAt: liked})
		}
	}
	var cards []LoyaltyCard
	var notes []Remark
	for i := 0; i < len(customers); i += 3 {
		cards = append(cards, LoyaltyCard{CustomerID: &customers[i], Number: fmt.Sprintf("LC-%06d", 200001+i), Points: 10 * s.random.IntN(120)})
		notes = append(notes, Remark{SubjectType: "customers", SubjectID: customers[i], Text: pick(s, sampleRemarks), CreatedAt: s.end.Add(-time.Duration(1+i%700) * time.Hour)})
	}
	for _, rows := range []any{links, likes, cards, notes} {
		if err := s.db.CreateInBatches(rows, batch).Error; err != nil {
			return err
		}
	}
	return nil
}

var sampleRemarks = []string{
	"Prefers deliveries after five.", "Is furnishing a whole flat, and asked for a quote.", "Would like to hear when the walnut is back.",
	"The staircase is narrow: send two people.",
}
