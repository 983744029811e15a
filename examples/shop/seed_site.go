package shop

import (
	"fmt"
	"strings"
	"time"
)

// site makes the blog's posts, of which the last two are drafts, and a few messages.
func (s *seeder) site() error {
	all := samplePosts()
	s.random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	for i := range all {
		post := &all[i]
		post.CreatedAt = s.when(i, len(all)).Add(-day)
		if post.UpdatedAt = post.CreatedAt; i < len(all)-2 {
			post.PublishedAt, post.Readers = new(post.CreatedAt.Truncate(time.Hour)), 20+s.random.IntN(40*(len(all)-i))
		}
	}
	if err := s.db.Create(all).Error; err != nil {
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

func samplePosts() (all []Post) {
	add := func(tag Tag, title, summary string, paragraphs ...string) {
		all = append(all, Post{Tag: tag, Title: title, Summary: summary, Body: strings.Join(paragraphs, "\n\n")})
	}
	for _, sample := range sampleRanges {
		for _, good := range sample.goods {
			name, advice := strings.ToLower(good.name), sampleAdvice[len(all)%len(sampleAdvice)]
			add("guides", fmt.Sprintf(advice.title, name), fmt.Sprintf(advice.summary, name),
				"Start with the room. Mark the outline on the floor or the wall with tape, and live with it for a few days. Doors, drawers and people all need space to pass.",
				fmt.Sprintf("Our %s weighs about %d kg. Measure the stairs and the narrowest door before you order, and decide who will help you carry it.", name, good.weight),
				"Then choose the material. Oak and walnut grow darker and softer with the years, steel stays as it is, and bamboo is the lightest of the four.",
				"If you are still unsure, write to us with a photograph and the measurements. We answer within a working day.")
		}
	}
	for _, line := range sampleLines {
		material := strings.ToLower(line.material)
		add("care", "Caring for "+material, fmt.Sprintf("Ten minutes twice a year keep %s looking as it did on the first day.", material),
			"Dust with a dry cloth, and wipe up spills at once with a damp one. Keep the piece out of direct sun and away from radiators.",
			"Twice a year, tighten the fittings and check the feet. A loose joint wears faster than any surface does.")
		add("news", "Meet the "+line.name+" line", fmt.Sprintf("Seventeen pieces in %s, made to stand together or alone.", material),
			fmt.Sprintf("%s began with one chair. It now runs from a picture frame to a dining table, all in the same %s.", line.name, material),
			"Each piece ships flat, goes together with one key, and has spare parts for ten years.")
		add("workshop", "How we work with "+material, fmt.Sprintf("From the delivery yard to the packing bench: a week in the life of our %s.", material),
			"Everything rests for a few days when it arrives, so that it is cut at the temperature of a home and not of a lorry.",
			"One person finishes each piece by hand and signs the card that comes in its box.")
	}
	return all
}

var sampleAdvice = []struct{ title, summary string }{
	{"How to choose the right %s", "Three measurements to take before you order your %s, and one that everybody forgets."},
	{"Where to put your %s", "Light, doors and the way that people walk all have a say in where the %s goes."},
	{"The %s for a small home", "What to look for when every centimetre counts, and the %s must earn its place."},
}

var sampleMessages = []string{
	"Do you deliver to the fourth floor if there is no lift?",
	"One of the legs of my side table has come loose. Which key do I need?",
	"Is the Ember line oiled or lacquered?",
	"Could I get a sample of the oak before I order the dining table?",
	"I would like to change the address of my last order.",
}
