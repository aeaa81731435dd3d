package link

import (
	"context"
	"fmt"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/models/link"
)

// Describe counts the channels, and says what the other methods make of the same question.
func (formula) Describe(ctx context.Context, j model.Job, o *model.Outcome) error {
	v := o.At
	if o.Status == model.BeyondLimit && j.Solves(sourcesKey) && perSource(v) && methodOf(v) == link.JET {
		o.Details = append(o.Details, "Engset takes more sources, and errs on the safe side.")
	}
	if !o.Sized() {
		return nil
	}
	if converts(v) && v.Count(fibersKey) > 1 {
		o.Details = append(o.Details, fmt.Sprintf("The link has %.0f channels: %s of %s.", channelsOf(v),
			words.Counted(v.Count(fibersKey), "fibre", "fibres"), words.Counted(v.Count(wavelengthsKey), "wavelength", "wavelengths")))
	}
	if !v.Has(sourcesKey) {
		return nil
	}
	var verdicts []string
	for _, method := range methodChoices {
		if v.Is(methodKey, method.Key) {
			continue
		}
		verdict, err := answerBy(ctx, j, method.Key)
		if err != nil && model.Refusal(err) == nil {
			return err
		}
		if verdict != "" {
			verdicts = append(verdicts, verdict+" by "+j.Problem.InSentence(method.Label))
		}
	}
	if verdicts != nil {
		subject := "loss"
		if j.Unknown != nil {
			subject = "answer"
		}
		o.Details = append(o.Details, fmt.Sprintf("The %s would be %s.", subject, words.Join(verdicts, "and")))
	}
	return nil
}

// answerBy returns the answer of another method, or "" if it has none.
func answerBy(ctx context.Context, j model.Job, method string) (string, error) {
	j.Values, j.Brief = j.Values.WithChoice(methodKey, method), true
	if j.Unknown != nil && !j.Unknown.Offered(j.Values) {
		return "", nil
	}
	o, err := j.Solve(ctx, model.Wanted{lossKey})
	switch {
	case err != nil:
		return "", err
	case o.Status == model.Evaluated:
		return j.Quote(o.Evaluation, lossKey), nil
	case o.Status != model.Met || o.Headline != "": // a search words its own headline when it finds no bound
		return "", nil
	}
	key := j.Unknown.Keys[0]
	return j.Problem.Param(key).Format(o.Quoted(key)), nil
}
