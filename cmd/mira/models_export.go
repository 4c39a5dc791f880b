package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mira/mira/internal/atomicfile"
	"github.com/mira/mira/models"
)

func (a *app) modelsExportCommand() *cobra.Command {
	var out outputs
	var name, path, classifier string
	cmd := &cobra.Command{
		Use:   "export [BUNDLE] -o FILE.onnx|DIR",
		Short: "Write a bundle's network as a standard .onnx file, or the bundle as a folder",
		Long: `Write a bundle's network as a standard .onnx file, or the whole bundle as a folder.

The input of choi and builtin, "mel", is (batch, 1, 96, 1360). The outputs are "embedding", (batch, 160),
and for choi "tags", (batch, 50). mn04 takes (batch, 1, 128, frames), and gives "embedding", (batch, 384),
and "logits", (batch, 527).

With --classifier, DIR is a bundle of the same network. It gains that classifier and keeps its own.`,
		Example: `  mira models export choi -o choi.onnx
  mira models export builtin -o my-bundle
  mira models export choi --classifier content -o my-bundle`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if path == "" {
				return usagef("-o is missing")
			}
			if len(args) > 0 {
				name = args[0]
			}
			if classifier != "" && (hasExtension(path, ".onnx") || name == models.Auto) {
				return usagef("--classifier needs the bundle to take it from, and a bundle's folder as -o")
			} else if classifier != "" {
				from, err := models.Load(name)
				if err != nil {
					return err
				}
				return a.addClassifier(cmd.Context(), &out, path, classifier, from)
			}
			bundle, err := models.Open(cmd.Context(), name, a.modelOptions())
			if err != nil {
				return err
			}
			if !hasExtension(path, ".onnx") {
				return a.saveBundle(&out, path, bundle)
			}
			network, err := bundle.Network(cmd.Context())
			if err != nil {
				return err
			}
			return a.saveFile(&out, path, network.ONNX())
		},
	}
	addModelFlag(cmd, &name)
	cmd.Flags().StringVarP(&path, "output", "o", "", "write this `path`: a .onnx file, or else a folder")
	cmd.Flags().StringVar(&classifier, "classifier", "", "add only the classifier of this `name` to the bundle at -o")
	out.addForceFlag(cmd)
	return cmd
}

func hasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}

// saveFile replaces no file with other content, unless it is forced to.
func (a *app) saveFile(out *outputs, path string, content []byte) error {
	err := out.checkFile(path, func(path string) error {
		if info, err := os.Stat(path); err != nil || info.Size() == 0 {
			return nil //nolint:nilerr // There is nothing to lose.
		} else if info.Size() == int64(len(content)) {
			if old, _ := os.ReadFile(path); string(old) == string(content) {
				return nil
			}
		}
		return errors.New(path + " exists")
	})
	if err != nil {
		return err
	}
	return a.wrote(path, atomicfile.Write(path, content))
}

// checkBundle refuses a folder whose classifiers would be lost to the bundle
// with the id, unless it is forced. The id is "" for a bundle that has none.
func (o *outputs) checkBundle(dir, id string) error {
	old, err := models.Load(dir + string(filepath.Separator))
	if err != nil || old.ID() == id || len(old.Classifiers()) == 0 {
		return nil //nolint:nilerr // Saving refuses a folder that is not a bundle's.
	}
	return unlessForced(o.force, errors.New(dir+" holds the bundle "+old.ID()+", whose classifiers would be lost"))
}

func (a *app) saveBundle(out *outputs, dir string, bundle *models.Bundle) error {
	if err := out.checkBundle(dir, bundle.ID()); err != nil {
		return err
	}
	return a.wrote(dir, bundle.Save(dir))
}

// addClassifier gives the bundle in dir one of from's classifiers, and keeps its others.
func (a *app) addClassifier(ctx context.Context, out *outputs, dir, name string, from *models.Bundle) error {
	c, ok := from.Classifier(name)
	if !ok {
		return fmt.Errorf("model %s has no classifier %q; `mira models list` shows those that it has", from.ID(), name)
	}
	return a.wrote(dir, models.UpdateContext(ctx, dir, func(current *models.Bundle) (*models.Bundle, error) {
		if current == nil {
			return nil, fmt.Errorf("%s holds no bundle to add a classifier to; leave out --classifier to copy the whole bundle", dir)
		}
		if current.EmbeddingID() != from.EmbeddingID() {
			return nil, fmt.Errorf("%s holds model %s, whose network is not that of %s; export from the bundle that it began as", dir, current.ID(), from.ID())
		}
		next, err := current.With(c)
		if _, has := current.Classifier(name); has && err == nil && next.ID() != current.ID() {
			err = unlessForced(out.force, fmt.Errorf("%s has its own classifier %q", dir, name))
		}
		return next, err
	}))
}
