package engine

func loadBuilt(name string, data []byte, request Request) Loaded {
	file, err := decode(data, request.Reading)
	if err != nil {
		return refuse(name, err)
	}
	request.Reading = readingOf(file, request.Reading)
	if request.AnyLevel {
		request.Level, request.Disable = file.Level, file.Disable
	}
	loaded := loadSource(file.Name, []byte(file.Text), request)
	if loaded.Program != nil {
		loaded.Diagnostics = nil // its warnings were given when it was built
	}
	return loaded
}
