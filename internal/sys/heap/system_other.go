//go:build !linux

package heap

func systemCeilings() []ceiling { return nil }

func adviseHugePages([]byte) bool { return false }
