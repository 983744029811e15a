package shop

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// site makes the blog's posts, of which the last two are drafts, and a few messages.
func (s *seeder) site() error {
	tags := make([]Tag, len(sampleTags))
	for i, name := range sampleTags {
		tags[i].Name = name
	}
	if err := s.db.Create(tags).Error; err != nil {
		return err
	}
	all := samplePosts(tags)
	s.random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	for i := range all {
		post := &all[i]
		post.CreatedAt = s.when(i, len(all)).Add(-day)
		if post.UpdatedAt = post.CreatedAt; i < len(all)-2 {
			post.PublishedAt, post.Readers = new(post.CreatedAt.Truncate(time.Hour)), 20+s.random.IntN(40*(len(all)-i))
		}
	}
	if err := s.db.Omit("Tags.*").Create(all).Error; err != nil {
		return err
	}
	received := make([]Message, len(sampleMessages))
	for i, body := range sampleMessages {
		received[i] = Message{
			Name: sampleFirstNames[i*5] + " " + sampleLastNames[i*3], Email: fmt.Sprintf("visitor%d@example.com", i+1), Body: body,
			Answered: i < len(received)-2, CreatedAt: s.end.Add(-time.Duration(len(received)-i) * 17 * time.Hour),
		}
	}
	return s.db.Create(received).Error
}

var sampleTags = []string{"Measuring", "Small homes", "Materials", "Upkeep", "Collections", "Behind the scenes", "Delivery"}

func samplePosts(tags []Tag) (all []Post) {
	add := func(topic Topic, tagNames []string, title, summary string, body ...string) {
		post := Post{Topic: topic, Title: title, Summary: summary, Body: strings.Join(body, "")}
		for _, name := range tagNames {
			post.Tags = append(post.Tags, tags[slices.Index(sampleTags, name)])
		}
		all = append(all, post)
	}
	for _, sample := range sampleRanges {
		for _, good := range sample.goods {
			name, advice := strings.ToLower(good.name), sampleAdvice[len(all)%len(sampleAdvice)]
			add("guides", []string{"Measuring", advice.tag}, fmt.Sprintf(advice.title, name), fmt.Sprintf(advice.summary, name),
				"<h2>Start with the room</h2>",
				"<p>Mark the outline on the floor or the wall with tape, and live with it for a few days. Doors, drawers and people all need space to pass.</p>",
				fmt.Sprintf("<p>Our %s weighs about <strong>%d kg</strong>. Measure the stairs and the narrowest door before you order, and decide who will help you carry it.</p>", name, good.weight),
				"<h2>Then choose the material</h2>",
				"<ul><li><p>Oak and walnut grow darker and softer with the years.</p></li><li><p>Steel stays as it is.</p></li><li><p>Bamboo is the lightest of the four.</p></li></ul>",
				`<p>If you are still unsure, <a href="/contact">write to us</a> with the measurements. We answer within a working day.</p>`)
		}
	}
	for _, line := range sampleLines {
		material := strings.ToLower(line.material)
		add("care", []string{"Materials", "Upkeep"}, "Caring for "+material, fmt.Sprintf("Ten minutes twice a year keep %s looking as it did on the first day.", material),
			"<p>Dust with a <strong>dry</strong> cloth, and wipe up spills at once with a damp one. Keep the piece out of direct sun and away from radiators.</p>",
			"<h2>Twice a year</h2><ol><li><p>Tighten the fittings.</p></li><li><p>Check the feet.</p></li></ol>",
			"<blockquote><p>A loose joint wears faster than any surface does.</p></blockquote>")
		add("news", []string{"Collections"}, "Meet the "+line.name+" line", fmt.Sprintf("Seventeen pieces in %s, made to stand together or alone.", material),
			fmt.Sprintf("<p><em>%s</em> began with one chair. It now runs from a picture frame to a dining table, all in the same %s.</p>", line.name, material),
			"<p>Each piece ships flat, goes together with one key, and has spare parts for ten years.</p>")
		add("workshop", []string{"Materials", "Behind the scenes"}, "How we work with "+material, fmt.Sprintf("From the delivery yard to the packing bench: a week in the life of our %s.", material),
			"<p>Everything rests for a few days when it arrives, so that it is cut at the temperature of a home and not of a lorry.</p>",
			"<p>One person finishes each piece by hand and signs the card that comes in its box.</p>")
	}
	return all
}

var sampleAdvice = []struct{ title, summary, tag string }{
	{"How to choose the right %s", "Three measurements to take before you order your %s, and one that everybody forgets.", "Delivery"},
	{"Where to put your %s", "Light, doors and the way that people walk all have a say in where the %s goes.", "Materials"},
	{"The %s for a small home", "What to look for when every centimetre counts, and the %s must earn its place.", "Small homes"},
}

var sampleMessages = []string{
	"Do you deliver to the fourth floor if there is no lift?",
	"One of the legs of my side table has come loose. Which key do I need?",
	"Is the Ember line oiled or lacquered?",
	"Could I get a sample of the oak before I order the dining table?",
	"I would like to change the address of my last order.",
}
