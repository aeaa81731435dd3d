package simulation

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"optidim/dimensioning/internal/model"
)

// Pieces returns the pieces in which the job's design is simulated, as an outcome has sized it. Most designs have none.
func Pieces(j model.Job, sized model.Outcome) []model.Piece {
	if divider, ok := j.Problem.Evaluator.(model.Divider); ok {
		return divider.Divide(j, sized)
	}
	return nil
}

// piecesSizedApart returns the pieces if the formula gave each output its own value of the unknown.
// A brief answer needs only the largest, which the simulator finds by itself.
func (z *sizing) piecesSizedApart() []model.Piece {
	outputs := z.guess.Evaluation.Outputs
	if z.job.Brief || z.guess.Status != model.Met || outputs == nil {
		return nil
	}
	if _, apart := outputs[0][z.param.Key]; !apart {
		return nil
	}
	return Pieces(z.job, z.guess)
}

// sizePieces sizes one piece after another, for as long as the time lasts.
func (z *sizing) sizePieces(ctx context.Context, pieces []model.Piece, want model.Wanted) (model.Outcome, error) {
	var outcomes []model.Outcome
	for i, piece := range pieces {
		j := z.remaining()
		j.Values = piece.Values.WithValue(z.param.Key, model.Pending)
		j.Guess = &model.Outcome{Status: model.Met, At: piece.Values, Safe: z.safe}
		if z.job.Progress != nil {
			j.Progress = func(sofar string) {
				z.job.Progress(fmt.Sprintf("Output %d of the %d that differ. %s", i+1, len(pieces), sofar))
			}
		}
		o, err := size(ctx, j, want)
		if i > 0 && (errors.Is(err, ErrNoTime) || err == nil && o.Status != model.Met && slices.Contains(o.Evaluation.Notes, carryOn)) {
			break
		}
		if err != nil || o.Status != model.Met {
			return o, err
		}
		outcomes = append(outcomes, o)
	}
	o := z.job.Problem.Evaluator.(model.Divider).Join(z.job, z.guess, pieces, outcomes)
	if len(outcomes) < len(pieces) && !slices.Contains(o.Evaluation.Notes, carryOn) {
		o.Evaluation.Notes = append(slices.Clone(o.Evaluation.Notes), carryOn)
	}
	return o, nil
}
