package meaning

import (
	"regexp"
	"strings"
)

// What the name of a column says. Each pattern is matched against the name's
// plainWords, so that "Time (ms)", "time_ms" and "timeMs" are alike.
var (
	timeName    = regexp.MustCompile(`\b(times?|timestamps?|ts|t|epoch|datetime|zeit|zeitstempel|temps|tiempo|tempo)\b`)
	gapName     = regexp.MustCompile(`\b(deltas?|gaps?|iat|ipg|inter ?(arrivals?|packet)|dt|diff|spacing|since prev\w*)\b`)
	secondsName = regexp.MustCompile(`^frame time`) // as tshark writes them
	countName   = regexp.MustCompile(`\b(arrivals|packets|pkts|frames|counts?)\b`)

	sizeName   = regexp.MustCompile(`\b(\w*size|sizes|lengths?|(pkt)?len|bytes|octets|bits|länge|größe|taille|longueur|tamaño)\b`)
	lengthName = regexp.MustCompile(`\b(\w*size|sizes|lengths?|(pkt)?len)\b`) // of one packet, as "bytes" need not be
	frameName  = regexp.MustCompile(`^(frame len|frame length|length)$`)

	durationName  = regexp.MustCompile(`\b(durations?|dauer)\b`)
	numberingName = regexp.MustCompile(`^(no|nr|n|number|index|id|row|packet|frame|(packet|frame) (no|number|id))$`)

	sharesName = regexp.MustCompile(`^(n|packets|pkts|frames|bursts|flows)$|\b(weights?|counts?|pmf|pdf|occurrences|number of|anzahl|gewicht)\b`)
	chanceName = regexp.MustCompile(`^p( x)*$|\b(prob\w*|shares?|freq\w*|fraction|percent\w*|pct|proportion|anteil)\b`)
	cdfName    = regexp.MustCompile(`\b(e?cdf|[ck]umul\w*|cum|cum(prob|freq|sum|pct)|percentiles?|quantiles?)\b`)
	ccdfName   = regexp.MustCompile(`\b(e?ccdf|survival|complementary|exceed\w*|tail)\b`)

	// partName is a size that is not the whole packet's, or a time that is not the capture's.
	partName = regexp.MustCompile(`^(tcp|udp|http|dns|tls|icmp|data)\b|\b(cap|captured|caplen|payload|hdr|header|window|win|queue|buffer|cumulative)\b`)
)

// Names that are formulas, which are matched as they are written.
var (
	headFormula   = regexp.MustCompile(`[<≤]|^F\(\w+\)$`)
	tailFormula   = regexp.MustCompile(`[>≥]|^1 ?[-−] ?(?i:e?cdf|F\b)`)
	strictlyBelow = regexp.MustCompile(`<[^=]`)
	atLeast       = regexp.MustCompile(`>=|≥`)
)

var (
	wordStart  = regexp.MustCompile(`(\p{Ll})(\p{Lu}\p{Ll})|(\p{Ll}{2})(\p{Lu})`)
	notLetters = regexp.MustCompile(`\PL+`)
)

// plainWords writes a name as lower-case words with a space between them.
func plainWords(name string) string {
	return strings.TrimSpace(notLetters.ReplaceAllString(strings.ToLower(wordStart.ReplaceAllString(name, "$1$3 $2$4")), " "))
}

func lastWord(words string) string { return words[strings.LastIndexByte(words, ' ')+1:] }

// SecondsIn returns the seconds in a unit named in lower case, or 0.
func SecondsIn(name string) float64 {
	switch name {
	case "h", "hour", "hours":
		return 3600
	case "min", "minute", "minutes":
		return 60
	case "s", "sec", "secs", "second", "seconds":
		return 1
	case "ms", "msec", "msecs", "millis", "millisecond", "milliseconds":
		return 1e-3
	case "us", "µs", "μs", "usec", "usecs", "µsec", "micros", "microsecond", "microseconds":
		return 1e-6
	case "ns", "nsec", "nsecs", "nanos", "nanosecond", "nanoseconds":
		return 1e-9
	case "ps", "picosecond", "picoseconds":
		return 1e-12
	}
	return 0
}
