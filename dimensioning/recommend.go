package dimensioning

import (
	"fmt"
	"math"
	"strings"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// rival is a whole switch that meets its targets.
type rival struct {
	name   string
	answer *Answer
}

// amounts sums some parts by the keys of their prices, in the units that those are for.
func amounts(parts []model.Part) map[string]float64 {
	sums := map[string]float64{}
	for _, q := range priceParams {
		sums[q.Key.String()], _ = prices{q.Key: 1}.cost(parts...)
	}
	return sums
}

func quotedNames(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = "“" + name + "”"
	}
	return words.Join(quoted, "and")
}

// recommend says which switch to build: the first of the rivals, which stand by their cost. It names the hardware,
// the lead over the next, the price that would change the choice, and the designs that miss their targets.
func (p prices) recommend(rivals []rival, missing []string) string {
	winner := rivals[0].answer
	costs := make([]float64, len(rivals)) // they are written alike, as in the table
	for i, r := range rivals {
		costs[i], _ = p.cost(r.answer.parts()...)
	}
	cost := costs[0]
	var hardware []string
	for _, part := range winner.parts() {
		if part.Price != (model.Key{}) && part.Unit == quantity.Count && part.Amount > 0 {
			hardware = append(hardware, words.Counted(int(part.Amount), strings.ToLower(strings.TrimSuffix(part.Name, "s")), strings.ToLower(part.Name)))
		}
	}
	text := fmt.Sprintf("Cheapest: %s (%s), at %s, with %s in all.", rivals[0].name, winner.Verdict(), costCells(costs...)[0].Text, words.Join(hardware, "and"))
	if len(rivals) > 1 {
		next := costs[1]
		lead := "the same"
		if next > cost {
			lead = quantity.FormatDigits(100*(next/cost-1), quantity.Number, 2) + "% more"
		}
		text += fmt.Sprintf(" %s costs %s.%s", quotedNames([]string{rivals[1].name}), lead, p.tippingPoint(rivals))
	}
	if missing != nil {
		text += fmt.Sprintf(" %s %s the targets.", quotedNames(missing), words.Agreeing(len(missing), "misses", "miss"))
	}
	return text
}

// tippingPoint names the least change of one price, as a factor, that makes another of the
// designs the cheapest. It starts with a space.
func (p prices) tippingPoint(rivals []rival) string {
	ours := amounts(rivals[0].answer.parts())
	cost, _ := p.cost(rivals[0].answer.parts()...)
	text, leastChange := " No change of one price would make another of these designs cheaper.", math.Inf(1)
	for _, other := range rivals[1:] {
		theirs := amounts(other.answer.parts())
		theirCost, _ := p.cost(other.answer.parts()...)
		for _, q := range priceParams {
			price, key := p[q.Key], q.Key.String()
			even := price + (theirCost-cost)/(ours[key]-theirs[key])
			change := math.Abs(math.Log(even / price))
			if !(even > 0 && change < leastChange) {
				continue
			}
			side, shown := "above", words.RoundUp(even, 3)
			if ours[key] < theirs[key] {
				side, shown = "below", words.RoundDown(even, 3)
			}
			leastChange = change
			text = fmt.Sprintf(" %s would win at a price %s %s for a %s, instead of %s.",
				quotedNames([]string{other.name}), side, words.Number(shown), q.Noun, words.Number(price))
		}
	}
	return text
}
