package router

import (
	"math"

	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/models/router"
)

// readSwitch turns checked values into the model's terms.
func readSwitch(v model.Values) router.Switch {
	s := slotted.Read(v)
	s.NoConversion = v.Is(conversionKey, "none")
	return s
}

func (formula) Check(v model.Values) error {
	if err := slotted.Check(v); err != nil {
		return err
	}
	if math.IsNaN(v.Number(linesKey)+v.Number(wavelengthsKey)) && isOverloaded(v) {
		return nil // overload is the better explanation, whatever the bursts; the solver checks them
	}
	return checkBursts(v)
}

// isOverloaded reports whether a routing matrix overloads an output.
func isOverloaded(v model.Values) bool {
	if !slotted.HasMatrix(v) || math.IsNaN(readSwitch(v).Load[0]) {
		return false
	}
	if math.IsNaN(v.Number(wavelengthsKey)) {
		v = v.With(wavelengthsKey, 1)
	}
	return newDesign(v).busiest().Floor() > 0
}

// leastBurstiness is the shortest mean burst that every input allows.
func leastBurstiness(v model.Values) float64 {
	s, least := readSwitch(v), 1.0
	for i := range s.Ports {
		least = max(least, s.LeastBurstiness(i))
	}
	return least
}

// checkBursts refuses bursts too short to leave a slot between them.
// Comparisons with a value that is being solved for are false.
func checkBursts(v model.Values) error {
	if !v.Has(burstinessKey) {
		return nil
	}
	s := readSwitch(v)
	for i := range s.Ports {
		least, input := s.LeastBurstiness(i), ""
		if s.Routing != nil {
			input = " at input " + slotted.PortName(v, i)
		}
		if least > router.MaxBurstiness {
			return model.BadInput(v.TrafficKey(), "fills every slot to one output%s, so it has no bursts; lower it or leave burstiness out", input)
		}
		if beta := s.Burstiness[i%len(s.Burstiness)]; beta*(1+1e-12) < least {
			return model.BadInput(burstinessKey, "%s leaves no slot between bursts%s; raise it to at least %s, or lower the load to %s per wavelength",
				words.Number(beta), input, words.Number(words.RoundUp(least, 4)), words.Number(words.RoundDown(s.HighestLoad(i), 4)))
		}
	}
	return nil
}

// OutputNames returns the names of the ports, or nil.
func (formula) OutputNames(v model.Values) []string { return slotted.PortNames(v) }

// derive gives the traffic carried where all outputs lose alike. Otherwise it takes the loss of each, which only the formulas give.
func derive(v model.Values, results map[model.Key]float64) {
	if !slotted.HasMatrix(v) {
		slotted.Ways.Derive(lossKey)(v, results)
	}
}

// longestDelay is the delay of the last line of the deepest buffer.
func longestDelay(v model.Values) (float64, error) { return slotted.LineDelay(v, v.Number(linesKey)) }
