package main

import (
	"cmp"
	"context"
	"path/filepath"
	"strings"

	"github.com/mira/mira/models"
	"github.com/spf13/cobra"
)

type importFlags struct {
	outputs
	spec       models.ONNXSpec
	dir, check string
}

func (a *app) modelsImportCommand() *cobra.Command {
	f := importFlags{spec: models.ONNXSpec{FrontEnd: models.DefaultFrontEnd()}}
	cmd := &cobra.Command{
		Use:   "import FILE",
		Short: "Take in a copy of the published weights, or make a bundle of your own ONNX network",
		Long: `Take in a copy of the published weights, or make a bundle of your own ONNX network.

A copy of weights_theano.hdf5 is verified and put in the cache, and takes no flags.

A .onnx file must turn a Mel spectrogram into an embedding. The flags describe the spectrogram that
it was trained on. The bundle has no classifiers until mira train adds them.`,
		Example: `  mira models import weights_theano.hdf5
  mira models import encoder.onnx -o encoder --embedding-size 512 \
    --rate 16000 --seconds 10 --window 1024 --hop 320 --bands 64 --check expected.json`,
		Args: exactly("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if hasExtension(args[0], ".onnx") {
				return a.importONNX(cmd.Context(), args[0], f)
			}
			if cmd.Flags().NFlag() > 0 {
				return usagef("the flags are for a .onnx file; the published weights take none")
			}
			path, err := models.ImportWeights(args[0])
			return a.wrote(path, err)
		},
	}
	flags, spec := cmd.Flags(), &f.spec
	excerpt, mel := &spec.FrontEnd.Excerpt, &spec.FrontEnd.Mel
	flags.StringVarP(&f.dir, "output", "o", "", "write the bundle to this `folder`")
	f.addForceFlag(cmd)
	flags.StringVar(&spec.Name, "name", "", "the bundle's name (default: the file's)")
	flags.StringVar(&spec.Credit, "credit", "", "who made the network, and under what licence")
	flags.IntVar(&spec.EmbeddingSize, "embedding-size", 0, "values in the network's output")
	flags.StringVar(&spec.Input, "input-name", "", "the network's input (default: its first)")
	flags.StringVar(&spec.Output, "output-name", "", "the output that is the embedding (default: its first)")
	flags.BoolVar(&spec.FramesFirst, "frames-first", false, "the input is frames by bands, if the file leaves that open")
	flags.IntVar(&excerpt.Rate, "rate", excerpt.Rate, "samples a second")
	flags.Float64Var(&excerpt.Seconds, "seconds", excerpt.Seconds, "length of the excerpt")
	flags.IntVar(&mel.Window, "window", mel.Window, "samples in a frame, a power of two")
	flags.IntVar(&mel.Hop, "hop", mel.Hop, "samples between frames")
	flags.IntVar(&mel.Frames, "frames", 0, "frames in the spectrogram (default: 1 + samples / hop)")
	flags.IntVar(&mel.Bands, "bands", mel.Bands, "Mel bands")
	flags.Float64Var(&mel.LowHz, "low-hz", mel.LowHz, "lower edge of the lowest band")
	flags.Float64Var(&mel.HighHz, "high-hz", 0, "upper edge of the highest band (default: half the rate)")
	flags.Float64Var(&mel.RangeDB, "range-db", mel.RangeDB, "depth of the floor below the clip's maximum")
	flags.StringVar(&f.check, "check", "", "JSON `file` with your own code's embedding of the check signal, which Mira must match")
	return cmd
}

func (a *app) importONNX(ctx context.Context, path string, f importFlags) (err error) {
	spec := f.spec
	if f.dir == "" || spec.EmbeddingSize == 0 {
		return usagef("a .onnx file needs -o and --embedding-size")
	}
	spec.Path, spec.Engine = path, a.engineOptions()
	spec.Name = cmp.Or(spec.Name, strings.Join(strings.Fields(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))), "-"))
	excerpt, mel := spec.FrontEnd.Excerpt, &spec.FrontEnd.Mel
	mel.Rate = excerpt.Rate
	mel.HighHz = cmp.Or(mel.HighHz, float64(mel.Rate)/2)
	mel.Frames = cmp.Or(mel.Frames, 1+excerpt.Samples()/max(mel.Hop, 1))
	if err := cmp.Or(excerpt.Validate(), mel.Validate()); err != nil {
		return usageError{err}
	}
	if f.check != "" {
		if spec.Check, err = models.ReadCheck(f.check); err != nil {
			return err
		}
	}
	bundle, err := models.NewONNX(ctx, spec)
	if err != nil {
		return err
	}
	return a.saveBundle(&f.outputs, f.dir, bundle)
}
