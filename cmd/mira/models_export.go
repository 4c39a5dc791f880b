package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/mira/mira/internal/atomicfile"
	"github.com/mira/mira/models"
	"github.com/spf13/cobra"
)

func (a *app) modelsExportCommand() *cobra.Command {
	var out outputs
	var name, path string
	cmd := &cobra.Command{
		Use:   "export [BUNDLE] -o FILE.onnx|DIR",
		Short: "Write a bundle's network as a standard .onnx file, or the bundle as a folder",
		Long: `Write a bundle's network as a standard .onnx file, or the whole bundle as a folder.

The input of Mira's networks, "mel", is (batch, 1, 96, 1360). The outputs are "embedding", (batch, 160),
and for choi "tags", (batch, 50).`,
		Example: `  mira models export choi -o choi.onnx
  mira models export builtin -o my-bundle`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if path == "" {
				return usagef("-o is missing")
			}
			if len(args) > 0 {
				name = args[0]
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

// saveBundle replaces no bundle whose classifiers would be lost, unless it is forced to.
func (a *app) saveBundle(out *outputs, dir string, bundle *models.Bundle) error {
	err := out.checkFile(dir, func(dir string) error {
		if old, err := models.Load(dir + string(filepath.Separator)); err == nil && old.ID() != bundle.ID() && len(old.Classifiers()) > 0 {
			return errors.New(dir + " holds the bundle " + old.ID() + ", whose classifiers would be lost")
		}
		return nil
	})
	if err != nil {
		return err
	}
	return a.wrote(dir, bundle.Save(dir))
}
