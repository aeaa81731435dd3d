package dimensioning

import (
	"context"
	"fmt"

	"optidim/models/link"
)

// linkDescribe counts the channels, and says what the other methods make of the same question.
func linkDescribe(ctx context.Context, j job, o *outcome) error {
	v := o.at
	if o.status == BeyondLimit && j.unknown.Keys[0] == "sources" {
		o.details = append(o.details, linkManySourcesAdvice(j, v)...)
	}
	wordErlangs(j, o)
	if o.status != Met && o.status != Evaluated {
		return nil
	}
	if linkConverts(v) && v.count("fibers") > 1 {
		o.details = append(o.details, fmt.Sprintf("The link has %.0f channels: %s of %s.", linkChannels(v),
			counted(v.count("fibers"), "fibre", "fibres"), counted(v.count("wavelengths"), "wavelength", "wavelengths")))
	}
	if !v.has("sources") {
		return nil
	}
	var verdicts []string
	for _, method := range linkMethods {
		if method.Key == v.choice("method") {
			continue
		}
		verdict, err := linkVerdict(ctx, j, method.Key)
		if err != nil && refusal(err) == nil {
			return err
		}
		if verdict != "" {
			verdicts = append(verdicts, verdict+" by "+inSentence(method.Label))
		}
	}
	if verdicts != nil {
		subject := "loss"
		if j.unknown != nil {
			subject = "answer"
		}
		o.details = append(o.details, fmt.Sprintf("The %s would be %s.", subject, joinWords(verdicts, "and")))
	}
	return nil
}

// linkManySourcesAdvice says what lies past the most sources that the method takes.
func linkManySourcesAdvice(j job, v values) []string {
	l := linkOf(v)
	if linkPerSource(v) {
		if l.Method == link.JET {
			return []string{"Engset takes more sources, and errs on the safe side."}
		}
		return nil
	}
	l.Method = link.Erlang
	target, _ := j.target("loss")
	if r, err := l.Evaluate(); err != nil || r.Loss > target {
		return nil
	}
	return []string{"Erlang B, which bounds the loss, meets it too, so any number of them may share this traffic."}
}

// linkVerdict returns the answer of another method, or "" if it has none.
func linkVerdict(ctx context.Context, j job, method string) (string, error) {
	j.values, j.brief = j.values.withChoice("method", method), true
	if j.unknown != nil && !j.unknown.offered(j.values) {
		return "", nil
	}
	o, err := j.solve(ctx, wanted{"loss"})
	switch {
	case err != nil:
		return "", err
	case o.status == Evaluated:
		return formatNumber(o.evaluation.results["loss"]), nil
	case o.status != Met || o.headline != "": // a search words its own headline when it finds no bound
		return "", nil
	}
	q := j.problem.Param(j.unknown.Keys[0])
	x := o.at.number(q.Key)
	if q.many == "" {
		x = rounded(x, 4, o.safe)
	}
	return q.format(x), nil
}
