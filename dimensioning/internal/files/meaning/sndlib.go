package meaning

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/internal/words"
)

// sndlibNetwork is what is needed of a network of SNDlib, which Orlowski, Wessäly, Pióro and
// Tomaszewski describe in "SNDlib 1.0: Survivable Network Design Library".
type sndlibNetwork struct {
	Unit    string         `xml:"meta>unit"`
	Nodes   []sndlibNode   `xml:"networkStructure>nodes>node"`
	Demands []sndlibDemand `xml:"demands>demand"`
}

type sndlibNode struct {
	ID string `xml:"id,attr"`
}

type sndlibDemand struct {
	ID     string `xml:"id,attr"`
	Source string `xml:"source"`
	Target string `xml:"target"`
	Value  string `xml:"demandValue"`
}

var (
	sndlibStart = regexp.MustCompile(`(?m)^\s*(\?SNDlib native format|NODES \($)|<network[^>]*sndlib`)
	// sndlibLine captures the name of a demand, its ends and its value, which follows the routing unit.
	sndlibLine = regexp.MustCompile(`^([^\s(]+)\s*\(\s*(\S+)\s+([^\s)]+)\s*\)\s*\S+\s+(\S+)\s+\S+$`)
)

func isSNDlib(f *table.File) bool {
	const sniffed = 4096
	head, _ := f.Peek(sniffed)
	text, _ := table.Decode(head)
	return sndlibStart.MatchString(text)
}

func parseSNDlib(text string) (n sndlibNetwork, err error) {
	if !strings.HasPrefix(strings.TrimSpace(text), "<") {
		return parseNativeSNDlib(text)
	}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	if err := decoder.Decode(&n); err != nil {
		return n, fmt.Errorf("it is cut short or damaged: %w", err)
	}
	return n, nil
}

func parseNativeSNDlib(text string) (n sndlibNetwork, err error) {
	section, number := "", 0
	for line := range strings.Lines(text) {
		number++
		line, _, _ = strings.Cut(line, "#")
		line = strings.Join(strings.Fields(line), " ")
		name, opens := strings.CutSuffix(line, "(")
		switch {
		case line == "":
		case line == ")" && section == "DEMANDS":
			return n, nil
		case line == ")":
			section = ""
		case opens && section == "":
			section = strings.TrimSpace(name)
		case section == "META":
			if key, value, _ := strings.Cut(line, "="); strings.TrimSpace(key) == "unit" {
				n.Unit = value
			}
		case section == "NODES":
			id, _, _ := strings.Cut(line, "(")
			n.Nodes = append(n.Nodes, sndlibNode{strings.TrimSpace(id)})
		case section == "DEMANDS":
			m := sndlibLine.FindStringSubmatch(line)
			if m == nil {
				return n, fmt.Errorf("row %d is not a demand such as D1 ( Oslo Rome ) 1 5.0 UNLIMITED", number)
			}
			n.Demands = append(n.Demands, sndlibDemand{m[1], m[2], m[3], m[4]})
		}
	}
	return n, errors.New("it is cut short, or has no section of DEMANDS")
}

func (t *Table) readSNDlib(f *table.File) error {
	text, err := f.Text(table.SmallBytes)
	if err != nil {
		return err
	}
	network, err := parseSNDlib(text)
	switch {
	case err != nil:
		return err
	case len(network.Demands) == 0:
		return errors.New("this network of SNDlib has no demands")
	case len(network.Nodes) > maxPorts:
		return fmt.Errorf("its %d nodes are past the limit of %d", len(network.Nodes), maxPorts)
	}
	var list demandList
	for _, node := range network.Nodes {
		list.addPort(node.ID)
	}
	t.Columns = []Column{{Name: "demand"}, {Name: "source", Use: "sources"}, {Name: "target", Use: "destinations"}, {Name: "value", Use: "volumes"}}
	for _, d := range network.Demands {
		source, target, value := strings.TrimSpace(d.Source), strings.TrimSpace(d.Target), strings.TrimSpace(d.Value)
		if len(t.Account.Rows) < shownRows {
			t.Account.Rows = append(t.Account.Rows, []string{d.ID, source, target, value})
		}
		volume, err := strconv.ParseFloat(value, 64)
		switch {
		case err != nil || !(volume >= 0 && volume < math.MaxFloat32):
			return fmt.Errorf("the demand %.40q has the value %.40q; it takes a number of 0 or more", d.ID, value)
		case !list.has(source) || !list.has(target):
			return fmt.Errorf("the demand %.40q joins %.40q and %.40q, which are not both among the nodes", d.ID, source, target)
		}
		list.demands = append(list.demands, demand{source, target, volume})
	}
	t.Summary = fmt.Sprintf("Read %s of %s, a network of SNDlib, with each node as a port.", words.Counted(len(list.demands), "demand", "demands"), t.Name)
	t.note("Each demand counts one way, from its source to its target, as listed.")
	t.takeList(list)
	stated := statedUnit([]string{network.Unit})
	if stated.text == "" {
		t.NotRates = "states no unit"
	}
	t.scale(t.Rows, stated)
	return nil
}
