package link

// jet solves the chain (2) to (7), whose state is i busy channels and j sources
// dumping a burst. Level j is the set of states with that j.
//
// The chain leaves a level upwards through (K, j) alone, so the cut between two
// levels gives π(K, j) from level j + 1, and the rest of level j is one
// tridiagonal system. The levels are solved from the top down, with running
// means in place of a stored distribution. It needs K < M.
func (l Link) jet() Result {
	c := l.contention()
	if c.lost == 0 {
		return Result{0, l.Erlangs}
	}
	// As i + j is binomial, the levels outside these bounds do not count.
	top := min(c.most+1, l.Sources) - l.Channels
	bottom := max(c.fewest-l.Channels, 0)
	lv := newLevel(l, l.fewestBusy(top))

	var (
		share   = 1.0   // of the latest level, among those solved so far
		blocked float64 // mean number of idle sources that would find no channel
		busy    float64 // mean number of busy channels
	)
	for j := top; j >= bottom; j-- {
		lv.solve(j)
		idle := float64(l.Sources - l.Channels - j)
		above := 0.0 // the share of the levels above j
		if j < top {
			ratio := idle * lv.rho / (float64(j+1) * lv.mass) // P(j+1)/P(j)
			share, above = share/(share+ratio), ratio/(share+ratio)
		}
		blocked = above*blocked + share*idle/lv.mass
		busy = above*busy + share*lv.meanBusy
	}
	if !(lv.mass < 1e300) { // the loss is at the end of the range of a float
		return Result{0, l.Erlangs}
	}
	return Result{blocked / (float64(l.Sources) - l.Erlangs), busy}
}

// fewestBusy returns a number of busy channels below which the link is almost
// never found while at most dumping sources dump. The link is then at least as
// busy as an Engset system with that many sources fewer.
func (l Link) fewestBusy(dumping int) int {
	rho, sources := l.intensity(), l.Sources-dumping
	i := min(int(float64(sources)*l.Erlangs/float64(l.Sources)), l.Channels)
	for w := 1.0; i > 0 && w > negligible; i-- {
		w *= float64(i) / (float64(sources-i+1) * rho)
	}
	return i
}

// level holds one level of the chain, scaled to π(K, j) = 1, with time in mean
// burst lengths.
type level struct {
	rho      float64
	sources  int
	first    int       // the i of p[0]
	p        []float64 // π(i, j) for i from first to K
	stay     []float64 // reciprocals of the pivots
	mass     float64   // Σ p, or 0 before the first solve
	meanBusy float64   // Σ i·p / Σ p
}

func newLevel(l Link, first int) level {
	n := l.Channels - first + 1
	store := make([]float64, 2*n)
	return level{rho: l.intensity(), sources: l.Sources, first: first, p: store[:n], stay: store[n:]}
}

// solve replaces level j + 1 with level j. It eliminates the states from the
// emptiest up, forming each pivot as a sum of rates, so nothing is subtracted.
func (lv *level) solve(j int) {
	last := len(lv.p) - 1
	p, stay := lv.p[:last], lv.stay[:last]
	dumping := float64(j)
	busy := float64(lv.first)
	idle := float64(lv.sources - lv.first - j)

	// What comes down from level j + 1 equals what goes up from (K, j).
	descent := 0.0
	if lv.mass > 0 {
		descent = (idle - float64(last)) * lv.rho / lv.mass
	}
	leave := dumping // the rate of leaving the level, from here or by way of emptier states
	inflow := 0.0    // from the level above, by way of emptier states
	for n := range p {
		up := idle * lv.rho
		stay[n] = 1 / (up + leave)
		p[n] = descent*p[n] + inflow
		inflow = p[n] * (up * stay[n])
		busy++
		idle--
		leave = dumping + busy*leave*stay[n]
	}

	lv.p[last] = 1
	next, mass, sum := 1.0, 1.0, busy
	for n := last - 1; n >= 0; n-- {
		next = p[n]*stay[n] + next*(busy*stay[n])
		p[n] = next
		busy--
		mass += next
		sum += busy * next
	}
	lv.mass, lv.meanBusy = mass, sum/mass
}
