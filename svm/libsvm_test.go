package svm

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mira/mira/internal/reference"
)

// libsvmTools runs LIBSVM's programs in a scratch folder.
type libsvmTools struct {
	t   *testing.T
	dir string
}

func (l libsvmTools) run(program string, args ...string) []byte {
	l.t.Helper()
	command := exec.CommandContext(l.t.Context(), reference.Program(l.t, program), args...)
	command.Dir = l.dir
	out, err := command.Output()
	if err != nil {
		l.t.Fatalf("%s: %v", program, err)
	}
	return out
}

func (l libsvmTools) write(name string, data []byte) {
	l.t.Helper()
	if err := os.WriteFile(filepath.Join(l.dir, name), data, 0o600); err != nil {
		l.t.Fatal(err)
	}
}

func (l libsvmTools) export(name string, write func(io.Writer) error) {
	l.t.Helper()
	var text bytes.Buffer
	if err := write(&text); err != nil {
		l.t.Fatal(err)
	}
	l.write(name, text.Bytes())
}

func (l libsvmTools) lines(name string) []string {
	l.t.Helper()
	data, err := os.ReadFile(filepath.Join(l.dir, name))
	if err != nil {
		l.t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(data)), "\n")
}

// scaled writes rows through svm-scale, with the model's range file.
func (l libsvmTools) scaled(name string, data Data, model *Model) {
	var text []byte
	for i, row := range data.Rows {
		text = fmt.Append(text, slices.Index(model.classes, data.Labels[i]))
		for j, x := range row {
			text = fmt.Appendf(text, " %d:%v", j+1, x)
		}
		text = append(text, '\n')
	}
	l.write("raw", text)
	l.export("range", model.WriteLIBSVMRange)
	l.write(name, l.run("svm-scale", "-r", "range", "raw"))
}

// decisions has svm-predict print a two-class model's decision values, by calling the
// model a regression, which has the same formula.
func (l libsvmTools) decisions(model, rows string) []float64 {
	var text string
	sign := 1.0
	for _, line := range l.lines(model) {
		if line == "label 1 0" {
			sign = -1
		}
		if key, _, _ := strings.Cut(line, " "); key != "label" && key != "nr_sv" {
			text += strings.Replace(line, "c_svc", "epsilon_svr", 1) + "\n"
		}
	}
	l.write("regression", []byte(text))
	l.run("svm-predict", rows, "regression", "out")
	var decisions []float64
	for _, line := range l.lines("out") {
		decisions = append(decisions, sign*number(l.t, line))
	}
	return decisions
}

// eachKernel gives the kernels in the order of svm-train's -t.
func eachKernel(t *testing.T, test func(l libsvmTools, number int, settings Settings)) {
	for i, kernel := range []Kernel{Linear, Polynomial, RBF, Sigmoid} {
		t.Run(string(kernel), func(t *testing.T) {
			test(libsvmTools{t, t.TempDir()}, i, Settings{Kernel: kernel, C: 2, Gamma: 0.01, Coef0: 0.25, Tolerance: 1e-6})
		})
	}
}

func TestDecisionsAgreeWithLIBSVM(t *testing.T) {
	all := synthetic(7, 20, 0.4, 260, 140)
	train, test := all.Subset(sequence(300)), all.Subset(sequence(400)[300:])
	firsts := 0
	for _, label := range train.Labels {
		firsts += bit(label == "class00")
	}
	eachKernel(t, func(l libsvmTools, number int, settings Settings) {
		model := mustFit(l.t, train, settings)
		l.scaled("train", train, model)
		l.scaled("test", test, model)
		l.run("svm-train", strings.Fields(fmt.Sprintf("-t %d -c 2 -g 0.01 -r 0.25 -e 1e-6 -w0 %v -w1 %v train model",
			number, 150/float64(firsts), 150/float64(300-firsts)))...)
		want, worst := l.decisions("model", "test"), 0.0
		for i, row := range test.Rows {
			worst = max(worst, math.Abs(model.Decisions(row)[0]-want[i]))
		}
		if l.t.Logf("largest difference %.1e", worst); worst > 1e-3 {
			l.t.Fail()
		}
	})
}

func TestLIBSVMReadsAnExportedModel(t *testing.T) {
	all := synthetic(8, 20, 0.5, 200, 150, 100, 100, 50)
	train, test := all.Subset(sequence(300)), all.Subset(sequence(600)[300:])
	eachKernel(t, func(l libsvmTools, _ int, settings Settings) {
		settings.Prune = 0.6
		model := mustFit(l.t, train, settings)
		l.export("model", model.WriteLIBSVM)
		l.scaled("test", test, model)
		l.run("svm-predict", "test", "model", "votes")
		l.run("svm-predict", "-b", "1", "test", "model", "probabilities")
		votes, probabilities := l.lines("votes"), l.lines("probabilities")[1:]
		for i, row := range test.Rows {
			if got := fmt.Sprint(model.Vote(row)); got != votes[i] {
				l.t.Errorf("row %d is class %s, and %s for svm-predict", i, got, votes[i])
			}
			// LIBSVM stops coupling at a looser tolerance.
			for class, p := range model.Probabilities(row) {
				if want := number(l.t, strings.Fields(probabilities[i])[class+1]); math.Abs(p-want) > 0.005 {
					l.t.Errorf("row %d, class %d has probability %v, and %v for svm-predict", i, class, p, want)
				}
			}
		}
	})
}
