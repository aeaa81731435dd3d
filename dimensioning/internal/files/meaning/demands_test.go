package meaning

import (
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

var demandFiles = []struct{ text, names string }{
	{"0,24,8\n6,0,12\n20,2,0", ""},
	{"Source,1,2,3\n1,0,24,8\n2,6,0,12\n3,20,2,0", ""},
	{",0,1,2\n0,0,24,8\n1,6,0,12\n2,20,2,0", "0 1 2"},
	{",Oslo,Rome,Bern\nOslo,0,24,8\nRome,6,0,12\nBern,20,2,0", "Oslo Rome Bern"},
	{"Oslo Rome Bern\nBern 20 2 0\nOslo 0 24 8\nrome 6 0 12", "Oslo Rome Bern"},
	{"from/to;Oslo;Rome;Bern;Total\nOslo;-;24;8;32\nRome;6;-;12;18\nBern;20;2;-;22\nTotal;26;26;20;72", "Oslo Rome Bern"},
	{",Oslo,Rome,Bern\nOslo,,24,8\nRome,6,,12\nBern,20,2,", "Oslo Rome Bern"},
	{"Mb/s,Oslo,Rome,Bern\nOslo,0,24000,8000\nRome,6000,0,12000\nBern,20000,2000,0", "Oslo Rome Bern"},
	{"0,24 Gb/s,8 Gb/s\n6000 Mb/s,0,12 Gb/s\n20 Gb/s,2 Gb/s,0", ""},
	{"source,destination,volume\nOslo,Rome,24\nOslo,Bern,8\nRome,Oslo,6\nRome,Bern,12\nBern,Oslo,20\nBern,Rome,2", "Oslo Rome Bern"},
	{"id,dst,src,demand_mbps\n1,p2,p1,24000\n2,p3,p1,8000\n3,p1,p2,6000\n4,p3,p2,12000\n5,p1,p3,20000\n6,p2,p3,2000", "p1 p2 p3"},
	{"3 2 2\n1 2 20\n1 3 8\n2 1 6\n2 3 12\n3 1 20\n1 2 4", ""},
	{"Oslo Rome 24\nOslo Bern 8\nRome Oslo 6\nRome Bern 12\nBern Oslo 20\nBern Rome 2", "Oslo Rome Bern"},
}

func TestEveryFormGivesTheSameDemands(t *testing.T) {
	want := []float64{0, 24, 8, 6, 0, 12, 20, 2, 0}
	for _, c := range demandFiles {
		got, err := ReadDemands(t.Context(), saved(t, c.text))
		if err != nil || len(got.Rows) != 3 || !floats.EqualApprox(slices.Concat(got.Rows...), want, 1e-12) ||
			strings.Join(got.Names, " ") != c.names || !strings.Contains(got.Summary, "mean of 24 ") {
			t.Errorf("%q: got %v, %q, %v; %s", c.text, got.Rows, got.Names, err, got.Summary)
		}
	}
}

func TestDemandsInDoubtAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"1 2 30\n2 3 15\n3 1 16":                    "a matrix or a list",
		"0 1 2 3\n4 5 6 7\n":                        "a traffic matrix is square",
		",a,b\na,0,-1\nb,2,0":                       "row 2: a volume cannot be negative",
		",a,b,c\na,0,1,\nb,2,0,3\nc,1,1,0":          "row 2 has no value",
		",a,b,c\na,0,1,1\nA,2,0,1\nc,1,1,0":         `"a" is given twice`,
		"src,dst,volume\na,b,\nb,a,2\nb,c,3":        "row 2",
		"src,dst,volume\na,b,about 5\nb,a,2\nb,c,3": "row 2",
		"a,b,n/a\nb,a,2\nb,c,3":                     "row 1",
		",Oslo,Rome\nOslo,0,1\nRoma,2,0":            `"Roma" has no column`,
		"src,dst,volume\na,b,1\nb,,2\nb,c,3":        "row 3",
		"src,dst,volume\na,b,1\nb,a,n/a\nb,c,3":     "row 3",
	} {
		if got, err := ReadDemands(t.Context(), saved(t, text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v; want %q", text, got.Rows, err, want)
		}
	}
}
