package app

import (
	"context"
	"errors"
	"maps"
	"slices"

	"optidim/app/internal/document"
	"optidim/dimensioning"
	"optidim/dimensioning/study"
)

// planner runs a plan, and puts its designs into the document as they are found.
type planner struct {
	doc     *document.Document
	files   *studyFiles
	checks  *checks
	dialogs *dialogs
	worker  *worker

	onChanged func() // it has started or ended

	run *planRun // nil unless one is under way, or is yet to hand over what it had found when it was cancelled
}

// planRun is one plan.
type planRun struct {
	requirements dimensioning.Requirements
	costs        dimensioning.Costs

	again   bool        // it replaces the designs of the open study, instead of starting another
	shown   bool        // the document has some of its designs
	left    study.Study // the document as the plan found it or last left it
	placing bool        // it is changing the document
}

func newPlanner(doc *document.Document, files *studyFiles, checks *checks, workers *workers, dialogs *dialogs) *planner {
	p := &planner{doc: doc, files: files, checks: checks, dialogs: dialogs}
	p.worker = workers.add("Planning", p.onFailed)
	return p
}

func (p *planner) busy() bool { return p.worker.busy() }

// start plans a switch. A study that is itself a plan gets the new designs as one step of its
// history. Any other gives way to a new study, and so is first offered for saving.
func (p *planner) start(r dimensioning.Requirements, costs dimensioning.Costs) {
	run := &planRun{requirements: r.Clone(), costs: maps.Clone(costs), again: p.doc.Study().Plan != nil}
	if run.again {
		p.begin(run)
	} else {
		p.files.offerToSave(func() { p.begin(run) })
	}
}

func (p *planner) begin(run *planRun) {
	p.run, run.left = run, p.doc.Study()
	p.worker.start(0, func(ctx context.Context, post func(func())) (func(), error) {
		plan, err := dimensioning.PlanSwitch(ctx, run.requirements, run.costs, func(sofar dimensioning.Plan) {
			post(func() { p.place(run, sofar) })
		})
		if errors.Is(err, context.Canceled) {
			p.worker.all.post(context.WithoutCancel(ctx), func() { p.end(run, plan) })
		}
		return func() {
			if p.end(run, plan); !run.shown {
				p.dialogs.ask("The plan found no design", whyEmpty(plan), choice{"Close", func() {}})
			}
		}, err
	})
	p.onChanged()
}

// whyEmpty explains a plan that has no design at all.
func whyEmpty(plan dimensioning.Plan) string {
	return plan.Summary + " " + plan.Architectures[0].Title + ": " + plan.Architectures[0].Reason
}

// place puts the designs that a plan has so far into the document, with what it has found of them.
func (p *planner) place(run *planRun, plan dimensioning.Plan) {
	s := p.doc.Study()
	if !run.again && !run.shown {
		s = study.Study{}
	}
	tab := s.Tab
	if s = s.Planned(run.requirements, run.costs, plan); len(s.Designs) == 0 {
		return
	}
	for _, found := range plan.Architectures {
		if found.Answer != nil {
			p.checks.learn(found.Design, found.Answer, found.Evidence.Confirmation)
		}
	}
	run.placing = true
	defer func() { run.placing, run.shown, run.left = false, true, s }()
	switch {
	case run.shown:
		s.Tab = tab
		p.doc.Replace(s, false)
	case run.again:
		p.doc.Replace(s, true)
	default:
		p.files.show(s, "")
		p.doc.MarkUnsaved()
	}
}

// end takes the last word of a plan, unless the user has moved on.
func (p *planner) end(run *planRun, plan dimensioning.Plan) {
	if p.run == run {
		p.place(run, plan)
		p.run = nil
		p.onChanged()
	}
}

func (p *planner) onFailed(err error) {
	if !errors.Is(err, context.Canceled) {
		p.run = nil
		p.dialogs.report("The plan failed", err)
	}
	p.onChanged()
}

// follow ends a plan whose designs or prices the user has changed, since it would write over the change.
func (p *planner) follow() {
	run, s := p.run, p.doc.Study()
	if run == nil || run.placing {
		return
	}
	untouched := func(a, b dimensioning.Design) bool {
		return a.Name == b.Name && a.Hidden == b.Hidden && a.SameQuestion(b)
	}
	if !slices.EqualFunc(s.Designs, run.left.Designs, untouched) || !maps.Equal(s.Costs, run.left.Costs) {
		p.run = nil
		p.worker.stop()
		p.dialogs.status.warn("The edit has ended the plan before its search was over.")
	}
}
