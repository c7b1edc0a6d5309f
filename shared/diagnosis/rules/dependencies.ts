import type { Rule } from './rule.ts';

/** Classes, libraries and interpreters. A missing class of Scala's own means the wrong Scala, so versions come first. */
export const DEPENDENCY_RULES: Rule[] = [
  {
    kind: 'version-mismatch',
    texts: [
      /UnsupportedClassVersionError|Unsupported class file major version|compiled by a more recent version of the Java/,
    ],
    advice:
      'Compile for the Java of the EMR release (javac --release 8 for EMR 6, 17 for EMR 7), or select a newer Java for the job.',
  },
  {
    kind: 'version-mismatch',
    texts: [
      /NoSuchMethodError|NoSuchFieldError|AbstractMethodError|IncompatibleClassChangeError/,
      /VerifyError|LinkageError|IllegalAccessError/,
      /ClassNotFoundException: (?:scala\.|\S{1,200}\$class\b)|NoClassDefFoundError: (?:scala\/|\S{1,200}\$class\b)/,
      /local class incompatible|requires Jackson Databind version|InaccessibleObjectException/,
    ],
  },
  {
    kind: 'class-not-found',
    texts: [
      /ClassNotFoundException|NoClassDefFoundError|Failed to load (?:main )?class|Could not find or load main class/,
      /Failed to find (?:the )?data source|No FileSystem for scheme|No suitable driver|'JavaPackage' object is not callable/,
      /No main class set in JAR|Cannot load main class from JAR|Failed to get main class in JAR/,
      /entry point class.{0,200} not found|Neither a 'Main-Class', nor a 'program-class'/,
      /Could not find (?:any factory for identifier|a file system implementation)/,
    ],
  },
  {
    kind: 'python-environment',
    texts: [
      /ModuleNotFoundError|\bImportError\b|PackageNotFoundError|No module named/,
      /Cannot run program "[^"]{0,200}python|python[\d.]{0,5}'?: (?:No such file|command not found)/,
      /Python in worker has different version|PYTHON_VERSION_MISMATCH|Fatal Python error: (?:init|Py_Init)/,
      /numpy\.dtype size changed|GLIBC(?:XX)?_[\d.]{1,10}' not found|unsupported pickle protocol|bad magic number/,
      /install(?:ed)? (?:the )?(?:missing|relevant) dependencies|Class '[\w.]{1,200}' not found, is this a typo/,
    ],
  },
];
