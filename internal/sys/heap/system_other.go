//go:build !linux

package heap

func addressSpaceCap() (bytes int64, capped bool) { return 0, false }

func adviseHugePages([]byte) bool { return false }
