package spelling_test

import (
	"testing"

	"github.com/tungsten-panel/tungsten/plugins/importer/internal/spelling"
)

func BenchmarkNumber(b *testing.B) {
	for _, text := range []string{"1234", "1234.50", "1.234,50 €"} {
		b.Run(text, func(b *testing.B) {
			for b.Loop() {
				spelling.Number(text, spelling.Point)
			}
		})
	}
}

func BenchmarkDate(b *testing.B) {
	for _, text := range []string{"2025-04-03", "2025-04-03 14:30:00", "03/04/2025", "April 3rd, 2025"} {
		b.Run(text, func(b *testing.B) {
			for b.Loop() {
				spelling.Date(text, spelling.DayFirst)
			}
		})
	}
}
