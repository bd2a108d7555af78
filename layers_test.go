package imp_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const architecture = "docs/architecture.md"

// A layer is a row of the table in the architecture page.
type layer struct {
	name               string
	folders, mayImport []string
}

func readLayers(t *testing.T) (layers []layer) {
	_, table, _ := strings.Cut(readPage(t), "| layer | folders | may import |\n|---|---|---|\n")
	table, _, _ = strings.Cut(table, "\n\n")
	words := regexp.MustCompile(`[\w/.]+`)
	for row := range strings.Lines(table) {
		cells := strings.Split(row, "|")
		layers = append(layers, layer{strings.TrimSpace(cells[1]), words.FindAllString(cells[2], -1), words.FindAllString(cells[3], -1)})
	}
	return layers
}

func readPage(t *testing.T) string {
	page, err := os.ReadFile(architecture)
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

// locate returns the listed folder that holds a package, and its layer.
func locate(t *testing.T, layers []layer, dir string) (string, layer) {
	for _, l := range layers {
		for _, folder := range l.folders {
			if dir == folder || strings.HasPrefix(dir, folder+"/") {
				return folder, l
			}
		}
	}
	t.Fatalf("%s gives %s no layer", architecture, dir)
	return "", layer{}
}

type goPackage struct {
	name    string
	imports []string // folders of this module
}

// readPackages returns the packages by their folder, for every system and without their tests.
func readPackages(t *testing.T) map[string]goPackage {
	packages := map[string]goPackage{}
	err := filepath.WalkDir(".", func(name string, entry fs.DirEntry, err error) error {
		switch base := filepath.Base(name); {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (base[0] == '.' || base == "node_modules" || base == "testdata"):
			return fs.SkipDir
		case !strings.HasSuffix(base, ".go") || strings.HasSuffix(base, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		dir := filepath.ToSlash(filepath.Dir(name))
		imports := packages[dir].imports
		for _, spec := range file.Imports {
			if folder, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`)+"/", "impvm/"); ours {
				imports = append(imports, path.Clean(folder))
			}
		}
		packages[dir] = goPackage{file.Name.Name, imports}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return packages
}

func TestImportsFollowTheLayers(t *testing.T) {
	layers := readLayers(t)
	for dir, p := range readPackages(t) {
		home, own := locate(t, layers, dir)
		for _, imported := range p.imports {
			if folder, other := locate(t, layers, imported); folder != home && !slices.Contains(own.mayImport, other.name) {
				t.Errorf("%s (%s) imports %s (%s)", dir, own.name, imported, other.name)
			}
		}
	}
}

func TestPackagesHaveNamesOfTheirOwn(t *testing.T) {
	folders := map[string]string{}
	for dir, p := range readPackages(t) {
		if other, taken := folders[p.name]; taken && p.name != "main" {
			t.Errorf("%s and %s are both package %s", dir, other, p.name)
		}
		folders[p.name] = dir
	}
}

func TestInternalStaysSmall(t *testing.T) {
	if entries, err := os.ReadDir("internal"); err != nil || len(entries) > 13 {
		t.Errorf("internal has %d entries, want at most 13 (error: %v)", len(entries), err)
	}
}
