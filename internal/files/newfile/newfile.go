// Package newfile writes files whole or not at all, and never over another.
package newfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Write creates a file with the content. It is an error if the file exists.
func Write(path string, content []byte) error {
	temporary, err := os.CreateTemp(filepath.Dir(path), ".partial-*")
	if err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	defer func() { _ = os.Remove(temporary.Name()) }()
	_, err = temporary.Write(content)
	err = errors.Join(err, temporary.Close(), os.Chmod(temporary.Name(), 0o644))
	if err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	// A link fails if the name is taken, where a rename would replace the file.
	if os.Link(temporary.Name(), path) == nil {
		return nil
	}
	if err := Free(path); err != nil {
		return err
	}
	return os.Rename(temporary.Name(), path) // the file system has no links
}

// Free returns an error if something is at the path.
func Free(path string) error {
	if _, err := os.Lstat(path); err == nil {
		return fmt.Errorf("%s: %w; it was left as it is", path, fs.ErrExist)
	}
	return nil
}

// A File is content and its path within a folder, with forward slashes.
type File struct {
	Name    string
	Content []byte
}

// WriteAll creates the files under dir, or none of them.
func WriteAll(dir string, files []File) error {
	paths := make([]string, len(files))
	for i, f := range files {
		paths[i] = filepath.Join(dir, filepath.FromSlash(f.Name))
		if err := Free(paths[i]); err != nil {
			return err
		}
	}
	for i, f := range files {
		err := os.MkdirAll(filepath.Dir(paths[i]), 0o755)
		if err == nil {
			err = Write(paths[i], f.Content)
		}
		if err != nil {
			for _, written := range paths[:i] {
				err = errors.Join(err, os.Remove(written))
			}
			return err
		}
	}
	return nil
}
