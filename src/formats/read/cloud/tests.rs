use nalgebra::point;

use super::read_cloud;

#[track_caller]
fn reads(bytes: impl AsRef<[u8]>) {
    assert_eq!(read_cloud(bytes.as_ref()).unwrap().points, [point![1.5, -2.0, 3.0], point![4.0, 5.25, 6.0]]);
}

fn binary_ply(endian: &str, order: fn(Vec<u8>) -> Vec<u8>) -> Vec<u8> {
    let mut bytes = format!(
        "ply\nformat binary_{endian}_endian 1.0\nelement face 1\nproperty list uchar short corners\nelement vertex 2\n\
         property short z\nproperty float x\nproperty uchar red\nproperty double y\nend_header\n\x02abcd"
    )
    .into_bytes();
    for (x, y, z) in [(1.5_f32, -2.0_f64, 3_i16), (4.0, 5.25, 6)] {
        let fields = [z.to_le_bytes().into(), x.to_le_bytes().into(), vec![9], y.to_le_bytes().into()];
        bytes.extend(fields.into_iter().flat_map(order));
    }
    bytes
}

#[test]
fn what_a_web_page_pastes_is_read() {
    reads("\u{200b}1.5\u{a0}–2 3\n\u{a0}\n4 5.25 6");
    reads("“x”,“y”,“z”\u{2028}“1,5”,“−2”,“3”\u{2028}4,“5,25”,6");
    let header = "ply\nformat ascii 1.0\nelement vertex 2\nproperty float x\nproperty float y\nproperty float z";
    reads(format!("\u{200b}{header}\nend_header\n1.5 −2 3\n4 5.25 6"));
}

#[test]
fn tables_are_read_however_they_were_saved() {
    for text in [
        "1.5 -2 3\n4 5.25 6",
        "# a scan\n2\n 1.5\t-2  3 255\r\n\r\n4 5.25 6e0 0\r\n",
        "1,5 -2 3\r4 5,25 6\r",
        "\u{feff}sep=;\nZ;Name;X;Y\n3;\"a;b\";1,5;-2\n;;;\n6;c;4;5,25\n",
        "Bracket, second scan\nid,nx,\"X (mm)\",Y (mm),Z (mm)\n1,0,\"1,5\",-2,3\n2,0,4,\"5,25\",6\n",
        "x,y,z\nmm,mm,mm\n1.5,-2,3\n4,5.25,6",
        "//Y,X,Z\n-2,1.5,3\n5.25,4,6",
        "P1\t1.5\t-2\t3\nP2\t4\t5.25\t6",
    ] {
        reads(text);
        reads(Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)));
    }
}

#[test]
fn a_column_that_counts_the_rows_is_not_a_coordinate() {
    assert_eq!(read_cloud(b"1,7,8,9\n2,7,8,9\n3,4,5,6").unwrap().points[2], point![4.0, 5.0, 6.0]);
}

#[test]
fn ply_is_read_in_every_encoding() {
    reads(binary_ply("little", |bytes| bytes));
    reads(binary_ply("big", |bytes| bytes.into_iter().rev().collect()));
    reads(
        "ply\r\nformat ascii 1.0\r\ncomment end_header\r\nelement vertex 2\r\nproperty float y\r\nproperty float x\r\n\
         property float z\r\nelement face 9\r\nend_header\r\n-2 1.5 3\r\n5.25 4 6\r\n",
    );
}

#[test]
fn faults_are_named_with_their_lines() {
    let ply = |count: &str, body: &str| {
        let properties = "property float x\nproperty float y\nproperty float z";
        format!("ply\nformat ascii 1.0\nelement vertex {count}\n{properties}\nend_header\n{body}")
    };
    for (text, cause) in [
        ("", "no points"),
        ("1 2\n1 2 3", "on line 1, \"1 2\" is not three numbers"),
        ("1 2 3\n\n1 two 3", "on line 3, \"two\" is not a number"),
        ("1 2 3\n1 2", "on line 2, column 3 has no number"),
        ("1 2 3\n1 nan 3", "on line 2, NaN is not a finite number"),
        ("1,2,3\n#DIV/0!,2,3", "on line 2"),
        ("1 2 1e99", "too large"),
        ("x,y,z\n1,5,2,5,3,5", "on line 2, there are more fields"),
        ("1.5;2;3\n1,234;2;3", "another decimal mark"),
        (&ply("99999999999", ""), "more points than the limit"),
        (&ply("-1", ""), "on line 3, \"-1\" is not a count"),
        (&ply("2", "1 2 3\n"), "ends after 1 of its 2"),
        (&ply("1", "1 inf 3\n"), "on line 8, inf is not"),
    ] {
        let error = read_cloud(text.as_bytes()).unwrap_err();
        assert!(error.to_string().contains(cause) && error.hint().is_some(), "{text}: {error}");
    }
}

#[test]
fn damaged_files_never_panic() {
    let mut random = fastrand::Rng::with_seed(1);
    for whole in [binary_ply("little", |bytes| bytes), b"sep=;\nx;y;\"z\"\n1,5;2;3\n4;5;6\n".to_vec()] {
        for _ in 0..3000 {
            let mut bytes = whole[..random.usize(1..=whole.len())].to_vec();
            let place = random.usize(..bytes.len());
            bytes[place] = random.u8(..);
            _ = read_cloud(&bytes);
        }
    }
}
