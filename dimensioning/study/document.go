package study

import (
	"errors"
	"fmt"
	"iter"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"optidim/dimensioning"
)

// document is the text of a study, kept to say where a fault is.
type document string

// entry is a key or the heading of a table.
type entry struct {
	path   string // in lower case, such as "design.0.inputs.load"
	value  string
	offset int
}

// entries yields what comes before any fault of syntax.
func (doc document) entries() iter.Seq[entry] {
	return func(yield func(entry) bool) {
		var p unstable.Parser
		p.Reset([]byte(doc))
		section, design := "", -1
		for p.NextExpression() {
			node := p.Expression()
			var e entry
			var parts []string
			for keys := node.Key(); keys.Next(); {
				parts, e.offset = append(parts, text(keys.Node().Data).key()), int(keys.Node().Raw.Offset)
			}
			if node.Kind == unstable.KeyValue {
				e.path, e.value = section+strings.Join(parts, "."), string(node.Value().Data)
			} else {
				if parts[0] == "design" {
					if len(parts) == 1 {
						design++
					}
					parts[0] += "." + strconv.Itoa(design)
				}
				e.path = strings.Join(parts, ".")
				section = e.path + "."
			}
			if !yield(e) {
				return
			}
		}
	}
}

// withLowerCaseKeys lets TOML see that "design" and "Design" are one key. The decoder
// matches fields in any case, and so would let the later replace the earlier.
func (doc document) withLowerCaseKeys() document {
	lowered := []byte(doc)
	var lower func(n *unstable.Node)
	lower = func(n *unstable.Node) {
		if raw := lowered[n.Raw.Offset:][:n.Raw.Length]; n.Kind == unstable.Key && !slices.Contains(raw, '\\') {
			for i, c := range raw {
				if 'A' <= c && c <= 'Z' {
					raw[i] += 'a' - 'A'
				}
			}
		}
		for children := n.Children(); children.Next(); {
			lower(children.Node())
		}
	}
	var p unstable.Parser
	for p.Reset([]byte(doc)); p.NextExpression(); {
		lower(p.Expression())
	}
	return document(lowered)
}

// checkNames refuses the first key that the format does not have. The decoder
// could, but it goes through the whole document again for each such key.
func (doc document) checkNames() error {
	var p unstable.Parser
	p.Reset([]byte(doc))
	section := reflect.TypeFor[file]()
	for p.NextExpression() {
		var err error
		if node := p.Expression(); node.Kind == unstable.KeyValue {
			err = doc.checkNamesIn(node, section)
		} else {
			section, err = doc.typeAt(node.Key(), reflect.TypeFor[file]())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// checkNamesIn checks a key with its value in a table of type t, or a value of that type.
func (doc document) checkNamesIn(n *unstable.Node, t reflect.Type) error {
	if n.Kind == unstable.KeyValue {
		field, err := doc.typeAt(n.Key(), t)
		if err != nil {
			return err
		}
		return doc.checkNamesIn(n.Value(), field)
	}
	for children := n.Children(); children.Next(); {
		if err := doc.checkNamesIn(children.Node(), t); err != nil {
			return err
		}
	}
	return nil
}

// typeAt follows a dotted key from a table of type t, as far as the format names the keys.
func (doc document) typeAt(path unstable.Iterator, t reflect.Type) (reflect.Type, error) {
	for path.Next() && t.Kind() == reflect.Struct {
		key := path.Node()
		field, known := fieldOf(t, string(key.Data))
		if field == nil {
			return nil, fmt.Errorf("line %d: %s", doc.lineAt(int(key.Raw.Offset)), dimensioning.Misspelt(string(key.Data), known))
		}
		t = field
		if t.Kind() == reflect.Slice {
			t = t.Elem()
		}
	}
	return t, nil
}

// repeated matches the decoder's words for a key or a table that comes again.
var repeated = regexp.MustCompile(`(?:key|table) (.+?) (?:is already|already|should be a table, not)`)

// fault places a message on the line of path, or of the nearest table around it.
func (doc document) fault(path, format string, args ...any) error {
	var nearest entry
	for e := range doc.entries() {
		if len(e.path) > len(nearest.path) && strings.HasPrefix(path+".", e.path+".") {
			nearest = e
		}
	}
	return fmt.Errorf("line %d: %s", doc.lineAt(nearest.offset), fmt.Sprintf(format, args...))
}

func (doc document) lineAt(offset int) int { return 1 + strings.Count(string(doc[:offset]), "\n") }

// line returns the text of a line, or of the last if there are fewer.
func (doc document) line(number int) (text string) {
	for text = range strings.SplitSeq(string(doc), "\n") {
		number--
		if number == 0 {
			break
		}
	}
	return text
}

// explain words an error of the TOML decoder for the file's author.
func (doc document) explain(err error) error {
	e, ok := errors.AsType[*toml.DecodeError](err)
	if !ok {
		return errors.New(strings.TrimPrefix(err.Error(), "toml: "))
	}
	line, _ := e.Position()
	message := strings.TrimPrefix(e.Error(), "toml: ")
	if m := repeated.FindStringSubmatch(message); m != nil {
		return fmt.Errorf("line %d: %s is given twice", line, m[1])
	}
	t := reflect.TypeFor[file]()
	for _, key := range e.Key() {
		if t.Kind() == reflect.Slice {
			t = t.Elem()
		}
		if t.Kind() != reflect.Struct {
			break
		}
		field, _ := fieldOf(t, key)
		if field == nil {
			break
		}
		t = field
		if strings.HasPrefix(e.Error(), "toml: cannot ") {
			message = key + " takes " + takes(t, key)
		}
	}
	if len(e.Key()) == 0 {
		written := strings.TrimSpace(doc.line(line))
		switch {
		case strings.Contains(written, "\u00a0") && strings.Contains(message, "U+00"):
			message = "it holds a no-break space; retype its spaces"
		case strings.Contains(message, "escape"):
			message = `a backslash needs single quotes, as in 'data\sizes.csv'`
		case strings.Contains(written, "="):
			message += `; put a value that is not a plain number in straight quotes, as in "0.5 us"`
		}
		message = fmt.Sprintf("%.60q is not valid TOML: %s", written, message)
	}
	return fmt.Errorf("line %d: %s", line, message)
}

// fieldOf returns the type that a table of the format has under key, or nil
// and the keys that it does have.
func fieldOf(t reflect.Type, key string) (field reflect.Type, known []string) {
	for f := range t.Fields() {
		name, _, _ := strings.Cut(f.Tag.Get("toml"), ",")
		if strings.EqualFold(name, key) {
			return f.Type, nil
		}
		known = append(known, name)
	}
	return nil, known
}

func takes(t reflect.Type, key string) string {
	switch t.Kind() {
	case reflect.Int:
		return "a whole number, without quotes"
	case reflect.Bool:
		return "true or false"
	case reflect.Slice:
		if t.Elem() == reflect.TypeFor[fileFamily]() {
			return `a list such as [{key = "load", values = "0.5; 0.8"}]`
		}
		return "tables, each under [[" + key + "]]"
	case reflect.Map, reflect.Struct:
		return "a table of keys and values"
	}
	return "a text in quotes"
}
