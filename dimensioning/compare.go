package dimensioning

// CompareSettings says how a study's designs are compared.
type CompareSettings struct {
	Baseline int    // the index of the design that differences are taken from
	Panels   bool   // a panel for each design, instead of one chart
	X, Y     string // the axes; empty for the default
}
