package loop

import "math"

func (sim *Simulator) stepsPerSlot(favoured Cause) int {
	if favoured == Neither || len(sim.router.Switch.Burstiness) > 0 {
		return 1
	}
	return min(8, sim.router.channels())
}

type outlook struct {
	later, rank float64
	prospects   []prospect
}

type prospect struct {
	stay, fresh, freshS, sharp, sharpS, memory, offset float64
}

func (sim *Simulator) newOutlook() outlook {
	r := sim.router
	n := float64(r.Switch.Wavelengths)
	o := outlook{later: 15 / float64(max(r.Delay(r.Lines), 1)), rank: 1 / n}
	for _, f := range sim.feeds {
		rate := f.mean + .5*max(n-f.mean, 0)
		rateS := f.mean + .5*max(n-f.mean, 0)
		mem := .7 * max(f.variance/max(f.slotVariance, 1e-300)-1, 0) / 2
		o.prospects = append(o.prospects, prospect{
			stay: f.stay, fresh: rate * (1 - f.stay), freshS: rateS * (1 - f.stay),
			sharp:  min(2/math.Sqrt(f.slotVariance*(1-f.stay*f.stay)), 4),
			sharpS: min(1/math.Sqrt(f.variance*(1+mem)), 4),
			memory: mem, offset: mem*f.mean + 3*math.Sqrt(f.variance*(1+mem)),
		})
	}
	return o
}

const softSteps, softFrom, softTo = 16, -48, 8

var softTable = func() (t [softSteps * (softTo - softFrom)]float64) {
	for i := range t {
		t[i] = math.Log1p(math.Exp(float64(i)/softSteps + softFrom))
	}
	return
}()

func soft(x, k float64) float64 {
	z := x * k
	if z >= softTo {
		return x
	}
	return softTable[max(int((z-softFrom)*softSteps), 0)] / k
}

func (s *state) notePasses() {
	var ranks [1025]int32
	s.mostPasses = 0
	for _, p := range s.bank {
		s.mostPasses = max(s.mostPasses, float64(p.passes)+s.rank*float64(ranks[p.output]))
		ranks[p.output]++
	}
}

func (s *state) importance() float64 {
	if s.favoured == Neither {
		return 0
	}
	left := 1 - float64(s.drawn)/float64(len(s.inputOf))
	now, later, most := float64(s.taken), 0.0, 0.0
	for j := range s.prospects {
		o, p := &s.outputs[j], &s.prospects[j]
		known := float64(o.arrived) + p.stay*float64(o.sustained)
		now += soft(known+left*p.fresh-float64(o.free), p.sharp)
		l := soft(float64(o.waiting-o.free)+(known+left*p.freshS)*(1+p.memory)-p.offset, p.sharpS)
		later += l
		if l > most {
			most = l
		}
	}
	if s.favoured == Spent {
		return max(s.mostPasses, 1+s.rank*most)
	}
	return now + s.later*later
}
