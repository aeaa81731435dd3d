package loop

import (
	"fmt"

	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/models/loop"
)

// read builds the router. A count that is being solved for is 0.
func read(v model.Values) loop.Router {
	return loop.Router{
		Switch: slotted.Read(v), Slot: slotted.Packets.Seconds(v),
		Lines: v.Count(linesKey), Equal: v.Is(spacingKey, "equal"), Circulations: v.Count(circulationsKey),
	}
}

func (formula) Check(v model.Values) error {
	if err := checkDesign(v); err != nil {
		return err
	}
	if v.Number(linesKey) != 0 {
		return model.NoFormula(linesKey, "no formula covers shared delay lines")
	}
	return nil
}

// checkDesign refuses what can be neither solved nor simulated.
func checkDesign(v model.Values) error {
	if err := slotted.Check(v); err != nil {
		return err
	}
	r := read(v)
	if err := checkBursts(v, r); err != nil {
		return err
	}
	if r.Switch.Wavelengths == 0 {
		r.Switch.Wavelengths = int(slotted.FewestWavelengths(v))
	}
	if channels := r.Switch.Ports * r.Switch.Wavelengths; channels > loop.MaxChannels {
		return model.PastLimit(slotted.Wavelengths, "ports times wavelengths is %d, and the limit is %d; reduce either", channels, loop.MaxChannels)
	}
	if r.Lines > r.MostLines() {
		return model.PastLimit(linesKey, "the bank would hold %d packets, and the limit is %d; with %s it takes up to %d lines",
			r.Places(), loop.MaxPlaces, words.Counted(r.Switch.Wavelengths, "wavelength", "wavelengths"), r.MostLines())
	}
	return nil
}

// checkBursts refuses bursts too short to leave an idle slot between them. A load that is being solved for passes.
func checkBursts(v model.Values, r loop.Router) error {
	s := r.Switch
	i, overbooked := s.Overbooked()
	if !overbooked {
		return nil
	}
	load, beta, where := s.Load[i%len(s.Load)], s.Burstiness[i%len(s.Burstiness)], ""
	if len(s.Load) > 1 || len(s.Burstiness) > 1 {
		where = " at input " + slotted.PortName(v, i)
	}
	raise := "leave it out"
	if least := words.RoundUp(load/(1-load)*(1-1e-12), 4); v.Problem.Param(slotted.Burstiness).InRange(least) {
		raise = fmt.Sprintf("raise it to at least %s", words.Number(least))
	}
	return model.BadInput(slotted.Burstiness, "%s leaves no idle slot between bursts%s at a load of %s per wavelength; %s, or lower the load to %s",
		words.Number(beta), where, words.Number(load), raise, words.Number(words.RoundDown(beta/(beta+1), 4)))
}

// highestLoad returns the most load per wavelength, as the design states it, that leaves every input an idle slot between bursts.
func highestLoad(v model.Values) float64 {
	highest, shares, bursts := 1.0, slotted.InputShares(v), v.List(slotted.Burstiness)
	for i := 0; len(bursts) > 0 && i < max(len(shares), len(bursts)); i++ {
		beta := bursts[i%len(bursts)]
		highest = min(highest, beta/(beta+1)/shares[i%len(shares)])
	}
	return highest
}

// OutputNames returns the names of the ports, or nil.
func (formula) OutputNames(v model.Values) []string { return slotted.PortNames(v) }

func longestDelay(v model.Values) (float64, error) {
	r := read(v)
	return slotted.LineDelay(v, float64(r.Delay(r.Lines)))
}
