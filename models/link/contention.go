package link

const (
	// negligible is the share of a sum at which its falling terms are dropped.
	negligible = 1e-16
	// smallestNormal ends a falling series before it turns subnormal, and slow.
	smallestNormal = 0x1p-1022
)

// contention describes Y, the number of other sources that are sending while
// one does. It is binomial (M − 1, ρ̂) under both JET and segmentation.
type contention struct {
	lost, served float64 // the shares of the data, under segmentation
	// Y is below fewest with negligible probability, and above most with a
	// probability that is negligible even against lost.
	fewest, most int
}

// contention sums (1) outwards from the mode of Y, in the form
//
//	E[(X − K)⁺]/E[X] = E[(Y + 1 − K)⁺/(Y + 1)]
//
// It needs K < M.
func (l Link) contention() contention {
	rho, k := l.intensity(), float64(l.Channels)
	others := l.Sources - 1
	mode := min(int(l.Erlangs), others)

	var lost, served float64
	add := func(y int, weight float64) {
		sending := float64(y + 1)
		lost += weight * max(sending-k, 0) / sending
		served += weight * min(sending, k) / sending
	}
	add(mode, 1)

	most := mode
	for w := 1.0; most < others && w > negligible*lost; {
		w *= float64(others-most) * rho / float64(most+1)
		if w < smallestNormal {
			break
		}
		most++
		add(most, w)
	}
	fewest := mode
	for w := 1.0; fewest > 0 && w > negligible; {
		w *= float64(fewest) / (float64(others-fewest+1) * rho)
		fewest--
		add(fewest, w)
	}
	total := lost + served
	return contention{lost / total, served / total, fewest, most}
}
