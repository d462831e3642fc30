# How vsftpd logs a client in. Learn it with: stateglass learn examples/ftp
#
# The model has eight states: "no user" and "password awaited", each after no, one and two wrong passwords; logged
# in; and closed. The third wrong password closes the connection, but an unknown user is not counted. Once logged in,
# any password is answered with 230, and the user cannot change.
version: 1
start:
  run: /usr/sbin/vsftpd ${tmpDir}/vsftpd.conf
  files:
    passwords: |
      open-sesame
    vsftpd.conf: |
      listen=YES
      listen_address=127.0.0.1
      listen_port=${port}
      run_as_launching_user=YES
      anonymous_enable=YES
      anon_root=${tmpDir}
      secure_email_list_enable=YES
      email_password_file=${tmpDir}/passwords
      delay_failed_login=0
      cmds_allowed=USER,PASS,PWD,QUIT
  ready:
    port: ${port}
endpoints:
  server: ftp://127.0.0.1:${port} # with no user here, logging in is left to the symbols
symbols:
  user:
    steps: [{ command: USER anonymous, ignoreFailure: true }]
    output: ${status}
  unknown user:
    steps: [{ command: USER alice, ignoreFailure: true }]
    output: ${status}
  password:
    steps: [{ command: PASS open-sesame, ignoreFailure: true }]
    output: ${status}
  wrong password:
    steps: [{ command: PASS guess, ignoreFailure: true }]
    output: ${status}
  pwd:
    steps: [{ command: PWD, ignoreFailure: true }]
    output: ${status}
  quit:
    steps: [{ command: QUIT, ignoreFailure: true }]
    output: ${status}
