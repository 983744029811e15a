package shop

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"time"
)

var sampleDevices = []Reading{
	{Device: "Timber store", Kind: Climate}, {Device: "Loading bay", Kind: Door}, {Device: "Van 1", Kind: Van},
	{Device: "Showroom", Kind: Climate}, {Device: "Van 2", Kind: Van}, {Device: "Workshop", Kind: Climate}, {Device: "Back gate", Kind: Door},
}

// telemetry adds two days of readings. It has its own random numbers, so it changes no other table's.
func (s *seeder) telemetry() error {
	const count, every = 288, 10 * time.Minute
	own := &seeder{random: rand.New(rand.NewPCG(19, 83))}
	readings := make([]Reading, count)
	for i := range readings {
		reading := sampleDevices[i%len(sampleDevices)]
		reading.CreatedAt = s.end.Add(time.Duration(i-count) * every)
		payload, err := json.Marshal(own.payload(reading, 96-i/12-i%len(sampleDevices)*7))
		if err != nil {
			return err
		}
		reading.Payload = string(payload)
		readings[i] = reading
	}
	return s.db.CreateInBatches(readings, batch).Error
}

func (s *seeder) payload(reading Reading, battery int) map[string]any {
	around := func(middle, spread, steps float64) float64 {
		return math.Round((middle+(s.random.Float64()*2-1)*spread)*steps) / steps
	}
	switch reading.Kind {
	case Climate:
		afternoon := math.Sin(float64(reading.CreatedAt.Hour()-9) * math.Pi / 12)
		return map[string]any{"temp": around(18+3*afternoon, 0.8, 10), "humidity": around(48-5*afternoon, 3, 1), "battery": battery}
	case Door:
		return map[string]any{"open": s.chance(30), "battery": battery}
	default:
		payload := map[string]any{"speed": around(45, 40, 1), "trip": map[string]any{"km": around(60, 55, 10)}}
		if s.chance(20) {
			payload["speed"], payload["stop"] = 0, pick(s, []string{"Delivery", "Depot", "Charging"})
		}
		return payload
	}
}
