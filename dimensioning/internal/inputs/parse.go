package inputs

import (
	"cmp"
	"slices"
	"strings"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// Number reads the text of a Scalar parameter. An empty text is its Default.
func Number(q *model.Param, text string) (float64, error) {
	x, err := Parse(q, cmp.Or(strings.TrimSpace(text), q.Default))
	return x.Number, err
}

// Parse reads the text of one input. Of a file it takes only the name; see [ParseAndLoad]. With an error the value is pending.
func Parse(q *model.Param, text string) (model.Value, error) {
	text = strings.TrimSpace(text)
	for _, c := range q.Choices {
		if q.Shape != model.File && (model.PlainName(c.Key) == model.PlainName(text) || strings.EqualFold(c.Label, text)) {
			return model.Value{Choice: c.Key}, nil
		}
	}
	switch q.Shape {
	case model.Choice:
		return model.Pending, model.BadInput(q.Key, "%s", words.Misspelt(text, q.ChoiceKeys()))
	case model.Table:
		return parseTable(q, text)
	case model.Text:
		return model.Value{Text: text}, nil
	case model.File:
		return parseTrace(q, text)
	case model.Linked:
		return parseLinked(q, text)
	}
	return parseNumbers(q, text)
}

// parseTrace finds the file that text names.
func parseTrace(q *model.Param, text string) (model.Value, error) {
	if text == "" {
		return model.Value{}, nil
	}
	_, err := findTrace(text)
	return model.Value{Text: text, Path: text}, FileFault(q.Key, err)
}

func parseNumbers(q *model.Param, text string) (model.Value, error) {
	items := []string{text}
	if q.Shape == model.List || q.MayList {
		items = strings.Split(strings.TrimRight(text, "; "), ";")
	}
	list := make([]float64, len(items))
	for i, item := range items {
		x, err := quantity.Parse(item, q.Unit)
		if err != nil {
			return model.Pending, model.BadInput(q.Key, "%v", err)
		}
		if !q.InRange(x) {
			return model.Pending, q.OutOfRange(x)
		}
		list[i] = x
	}
	return model.Value{Number: slices.Max(list), List: list}, nil
}

func parseLinked(q *model.Param, text string) (model.Value, error) {
	// A word without "=" is the unit of the value before it.
	var pairs []string
	for word := range strings.FieldsSeq(text) {
		last := len(pairs) - 1
		if last >= 0 && !strings.Contains(word, "=") {
			pairs[last] += " " + word
		} else {
			pairs = append(pairs, word)
		}
	}
	texts, err := Split(q.Of, pairs)
	var linked model.Values
	if err == nil {
		linked, err = Read(q.Of, texts, nil, model.Modelling)
	}
	if linked.HasTrace() {
		err = model.BadInput(model.TraceKey, "cannot be used here, where only the model's own traffic is taken")
	}
	if err == nil {
		err = linked.Validate()
	}
	if err != nil {
		return model.Pending, model.BadInput(q.Key, "%v", model.Refusal(err))
	}
	return model.Value{Linked: &linked}, nil
}
