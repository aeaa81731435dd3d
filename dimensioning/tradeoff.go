package dimensioning

// TradeoffSettings holds the settings of a design's trade-off map, as typed. An
// empty one takes its default.
type TradeoffSettings struct {
	X, Y       string // the keys of one of the problem's Tradeoffs
	XFrom, XTo string
	YFrom, YTo string
}
