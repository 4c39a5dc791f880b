package convnet

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/mira/mira/internal/cnn"
)

// The file in which Choi et al. published their weights, under the MIT licence.
const (
	PublishedURL = "https://raw.githubusercontent.com/keunwoochoi/music-auto_tagging-keras/" +
		"a3e105d0c4c529c512cc197ad8770ff1cc52aa32/compact_cnn/weights_theano.hdf5"
	PublishedSHA256 = "caf89f811415691fbb245be7eef394b9cebd787d7e3f78e29695972141cf2a08"
	PublishedSize   = 1_329_264
)

// publishedOffsets are where the tensors start, in the order of Weights.tensors.
// With the hash pinned, they stand in for an HDF5 reader.
var publishedOffsets = [...]int{
	1158184, 1159336, 1159464, 1159592,
	1162280, 1159720, 1159848, 1159976,
	1199144, 1160104, 1238056, 1238184,
	1238312, 1277224, 1277352, 1277480,
	1277608, 1314472, 1314600, 1314728,
	1322592, 1318184,
}

// tagNames are the published network's outputs: the Million Song Dataset's
// most used Last.fm tags.
var tagNames = [...]string{
	"rock", "pop", "alternative", "indie", "electronic", "female vocalists", "dance", "00s", "alternative rock", "jazz",
	"beautiful", "metal", "chillout", "male vocalists", "classic rock", "soul", "indie rock", "mellow", "electronica", "80s",
	"folk", "90s", "chill", "instrumental", "punk", "oldies", "blues", "hard rock", "ambient", "acoustic",
	"experimental", "female vocalist", "guitar", "hip-hop", "70s", "party", "country", "easy listening", "sexy", "catchy",
	"funk", "electro", "heavy metal", "progressive rock", "60s", "rnb", "indie pop", "sad", "house", "happy",
}

// ReadPublished reads the file at [PublishedURL], and refuses any other.
// That file's running statistics are placeholders; see [Measure].
func ReadPublished(data []byte) (*Weights, error) {
	hash := sha256.Sum256(data)
	if got := hex.EncodeToString(hash[:]); got != PublishedSHA256 {
		return nil, fmt.Errorf("not the published weights_theano.hdf5: this has %d bytes and the SHA-256 %s, not %d and %s",
			len(data), got, PublishedSize, PublishedSHA256)
	}
	w := emptyWeights(true)
	for i, t := range w.tensors(true) {
		readFloats(*t.values, data[publishedOffsets[i]:])
	}
	// Theano convolves and ONNX correlates: flip each kernel on both axes.
	for _, block := range w.Blocks {
		for taps := range slices.Chunk(block.Kernel, cnn.Taps) {
			slices.Reverse(taps)
		}
	}
	return w, nil
}
