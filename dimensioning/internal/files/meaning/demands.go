package meaning

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// maxPorts keeps the matrix of a list of demands within maxCells.
const maxPorts = 500

var errCaptureNotMatrix = errors.New("this is a capture, where a matrix is needed")

// MatrixFormat settles what the file of a matrix leaves in doubt. Any field may be empty.
type MatrixFormat struct {
	Sheet        string // of a workbook, by name or place
	VolumeColumn string // of a list of demands, likewise
	Totals       string // Totals or NoTotals
}

// ReadDemands reads the traffic from each input to each output as a square matrix. The file holds that, rows of
// a source, a destination and a volume, or a network of SNDlib. Cells that are stated as rates come in Gb/s.
func ReadDemands(ctx context.Context, path string, format MatrixFormat) (*Table, error) {
	return readSmall(ctx, path, func(t *Table, f *table.File) error {
		if err := t.readDemands(f, format); err != nil {
			return err
		}
		if math.IsInf(t.meanRowSum(), 0) {
			return errors.New("its volumes are too large to add up")
		}
		t.Summary += fmt.Sprintf(" That is %s, with a mean of %s from each input.", words.Counted(len(t.Rows), "port", "ports"), words.Number(t.meanRowSum()))
		if isNumbering(t.Names) {
			t.Names = nil
		}
		return nil
	})
}

func (t *Table) readDemands(f *table.File, format MatrixFormat) error {
	if isSNDlib(f) {
		return t.readSNDlib(f)
	}
	return t.readTable(f, table.Pair, format.Sheet, func(found *table.Table) error {
		s := newSheet(found, &t.Account)
		list, err := s.listColumns(format.VolumeColumn)
		switch {
		case err != nil:
			return err
		case list != nil:
			return t.readDemandList(s, *list, format.Totals)
		}
		return t.readDemandMatrix(s, format.Totals)
	})
}

var plainPort = regexp.MustCompile(`^(?i:(in|out)(put)?|port|to)?[ _]?`)

// isNumbering reports whether the names say no more than 1, 2, 3, …
func isNumbering(names []string) bool {
	for i, name := range names {
		if plainPort.ReplaceAllString(name, "") != strconv.Itoa(i+1) {
			return false
		}
	}
	return true
}

// scale turns volumes in a unit into Gb/s, or says why it cannot.
func (t *Table) scale(rows [][]float64, u unit) {
	const gigabit = 1e9
	switch {
	case u.text == "":
	case u.of == quantity.BitRate:
		for _, row := range rows {
			for j := range row {
				row[j] = row[j] * u.worth / gigabit
			}
		}
		if turned := note.Info("Its rates were turned from %s into Gb/s.", u.text); u.worth != gigabit && !slices.Contains(t.Notes, turned) {
			t.Notes = append(t.Notes, turned)
		}
	case u.of == quantity.Number:
		t.NotRates = fmt.Sprintf("names %q, which leaves its unit unclear", u.text)
	default:
		t.NotRates = "gives amounts and not rates"
	}
}

func distinctCells(rows []table.Row, at int) int {
	seen := map[string]bool{}
	for _, row := range rows {
		seen[row.Cell(at)] = true
	}
	return len(seen)
}

// portKey is the same for names that differ only in letter case, in how Unicode spells them or in a final stop, and for equal numbers.
func portKey(name string) string {
	if x, err := strconv.ParseFloat(name, 64); err == nil && !hasFraction(x) && math.Abs(x) < maxCount && strings.ContainsAny(name, ".+") {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strings.TrimRight(strings.ToLower(norm.NFKC.String(name)), ".")
}

func portKeys(names []string) (keys []string) {
	for _, name := range names {
		keys = append(keys, portKey(name))
	}
	return keys
}

// portPlaces returns the place of each name by its portKey.
func portPlaces(names []string) map[string]int {
	places := map[string]int{}
	for i, name := range names {
		places[portKey(name)] = i
	}
	return places
}

// portsOutside returns those of some names that are not among the others.
func portsOutside(names, others []string) []string {
	places := portPlaces(others)
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		_, found := places[portKey(name)]
		return found
	})
}

// sharePorts reports whether every input and output has a name, and some have the same.
func sharePorts(inputs, outputs []string) bool {
	named := !slices.Contains(portKeys(slices.Concat(inputs, outputs)), "")
	return named && len(portsOutside(inputs, outputs)) < len(inputs)
}

// warnOfOneSided names the ports that are only inputs or only outputs, as a misspelt name or a total is.
func (t *Table) warnOfOneSided(inputs []string, asInput string, outputs []string, asOutput string) {
	const mostListed = 5
	var parts []string
	add := func(names []string, where string) {
		for _, name := range names {
			parts = append(parts, fmt.Sprintf("%.40q stands only %s", name, where))
		}
	}
	add(portsOutside(inputs, outputs), asInput)
	add(portsOutside(outputs, inputs), asOutput)
	if len(parts) > mostListed {
		parts = append(parts[:mostListed-1], fmt.Sprintf("%d more on one side", len(parts)-mostListed+1))
	}
	if parts != nil {
		t.warn("In %s, %s. Each such name was taken for a port; if it is misspelt, or is no port, mend the file.",
			t.Name, words.Join(parts, "and"))
	}
}
