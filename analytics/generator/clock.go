package generator

import (
	"math"
	"math/rand/v2"
	"time"
)

const (
	slotsPerHour = 6
	slotLength   = time.Hour / slotsPerHour
)

// The relative load at each full hour, drawn up from the description in
// section 3.2 of Koch, Krupii and Hausheer (2017). Weekdays peak just after noon
// and at 17:00 and then fall until 5:00. Weekends run two to three hours later,
// stay high from 11:00 to midnight and carry more in all.
var (
	weekdayLoad = [24]float64{
		.52, .36, .24, .16, .11, .09, .18, .38, .48, .52, .58, .68,
		.90, .98, .82, .80, .88, 1.0, .94, .89, .86, .82, .76, .66,
	}
	weekendLoad = [24]float64{
		.80, .64, .48, .35, .25, .18, .14, .13, .22, .44, .70, .92,
		.96, .98, .98, .98, .98, .98, .98, .97, .96, .95, .93, .90,
	}
)

func loadAtHour(t time.Time) float64 {
	// An evening belongs to the next day: Friday's runs late and Sunday's does not.
	if weekday := t.Add(2 * time.Hour).Weekday(); weekday == time.Saturday || weekday == time.Sunday {
		return weekendLoad[t.Hour()]
	}
	return weekdayLoad[t.Hour()]
}

// relativeLoad returns the load at t, for the given strength of the curve.
func relativeLoad(t time.Time, strength float64) float64 {
	hour := t.Truncate(time.Hour)
	part := t.Sub(hour).Hours()
	return math.Pow((1-part)*loadAtHour(hour)+part*loadAtHour(hour.Add(time.Hour)), strength)
}

// slotLoads returns the relative load of each ten minutes of some days.
func slotLoads(start time.Time, days int, strength float64) []float64 {
	loads := make([]float64, days*24*slotsPerHour)
	for i := range loads {
		loads[i] = relativeLoad(start.Add(time.Duration(i)*slotLength+slotLength/2), strength)
	}
	return loads
}

// arrivals yields a number of uniform times within one slot, already in order.
type arrivals struct {
	left int
	// elapsed is minus the logarithm of the share of the slot that remains.
	elapsed float64
}

// next returns the next time in milliseconds since the start of the slot.
func (a *arrivals) next(rng *rand.Rand) int64 {
	const length = int64(slotLength / time.Millisecond)
	a.elapsed += rng.ExpFloat64() / float64(a.left)
	a.left--
	return min(int64((1-math.Exp(-a.elapsed))*float64(length)), length-1)
}
