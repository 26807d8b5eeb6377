// Has Handle.Net's library sign the records of a root whose site is given in hex. Prints "HANDLE VALUE-IN-HEX" lines.
import java.security.*;
import java.util.*;
import net.handle.hdllib.*;
import net.handle.hdllib.trust.HandleSigner;
import net.handle.hdllib.trust.Permission;

public class SignRoot {
  record Signer(ValueReference id, KeyPair keys) {}

  static final long NOW = System.currentTimeMillis() / 1000;

  static Signer signer(String handle, String algorithm, int bits) throws Exception {
    var generator = KeyPairGenerator.getInstance(algorithm);
    generator.initialize(bits);
    return new Signer(new ValueReference(Util.encodeString(handle), 301), generator.generateKeyPair());
  }

  static HandleValue certificate(Signer issuer, Signer subject, Permission permission) throws Exception {
    var signature = HandleSigner.getInstance().signPermissions(subject.id, subject.keys.getPublic(),
        List.of(permission), issuer.id, issuer.keys.getPrivate(), null, NOW - 60, NOW + 3600);
    return new HandleValue(400, "HS_CERT", signature.serialize());
  }

  static void printSigned(String handle, Signer signer, boolean asJson, HandleValue... values) throws Exception {
    var signature = HandleSigner.getInstance().signHandleValues(handle, List.of(values), signer.id,
        signer.keys.getPrivate(), null, NOW - 60, NOW + 3600);
    var all = new ArrayList<>(List.of(values));
    all.add(new HandleValue(500, "HS_SIGNATURE", asJson ? signature.serializeToJson() : signature.serialize()));
    for (var value : all) System.out.println(handle + " " + HexFormat.of().formatHex(Encoder.encodeHandleValue(value)));
  }

  public static void main(String[] args) throws Exception {
    var anchor = signer("0.0/0.0", "RSA", 2048);
    var root = signer("0.NA/0.NA", "RSA", 2048);
    var provider = signer("0.GHR/1", "DSA", 1024);
    var everything = new Permission(null, Permission.EVERYTHING);
    var key = new HandleValue(301, Util.encodeString("HS_PUBKEY"), Util.getBytesFromPublicKey(anchor.keys.getPublic()));
    var site = new HandleValue(1, Util.encodeString("HS_SITE"), HexFormat.of().parseHex(args[0]));
    printSigned("0.0/0.0", root, false, key, certificate(anchor, anchor, everything));
    printSigned("0.NA/0.NA", root, false, new HandleValue(2, "HS_SERV", "0.GHR/1"), certificate(anchor, root, everything));
    printSigned("0.GHR/1", provider, true, site, certificate(root, provider, new Permission("0.GHR/1", Permission.THIS_HANDLE)));
  }
}
