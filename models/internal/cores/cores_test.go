package cores

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestEachRunsEveryIndexOnce(t *testing.T) {
	runs := make([]int, 4)
	Each(len(runs), func(i int) { runs[i]++ })
	if !slices.Equal(runs, []int{1, 1, 1, 1}) {
		t.Errorf("the indices ran %v times", runs)
	}
}

func TestAPanicReachesTheCallerOnceTheOthersHaveEnded(t *testing.T) {
	ended := make([]bool, 4)
	defer func() {
		cause := recover()
		if cause != 1 || !slices.Equal(ended, []bool{true, false, true, false}) {
			t.Errorf("recovered %v, and these had ended: %v", cause, ended)
		}
	}()
	Each(len(ended), func(i int) {
		if i%2 == 1 {
			panic(i)
		}
		ended[i] = true
	})
}

func TestNoModelStartsAGoroutineOfItsOwn(t *testing.T) {
	const models = "../.."
	files := token.NewFileSet()
	err := filepath.WalkDir(models, func(path string, _ fs.DirEntry, err error) error {
		isSource := strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go")
		if err != nil || !isSource || filepath.Dir(path) == filepath.Join(models, "internal", "cores") {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			if startsGoroutine(node) {
				t.Errorf("%v: use cores.Each, which passes a panic on to the caller", files.Position(node.Pos()))
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func startsGoroutine(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.GoStmt:
		return true
	case *ast.SelectorExpr:
		return slices.Contains([]string{"Go", "TryGo", "AfterFunc"}, node.Sel.Name)
	}
	return false
}
